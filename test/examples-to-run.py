# What ns-3's test.py runs: the command, whether to run it, and whether to run it under valgrind.
# `make examples` runs every example, with the arguments given here.
cpp_examples = [
    ("aodv-gateway-minimal", "True", "False"),
    ("aodv-gateway-tcp-handoff", "True", "False"),
    ("aodv-gateway-energy", "True", "False"),
    ("aodv-gateway-black-hole", "True", "False"),
    ("aodv-gateway-lte", "True", "False"),
    ("aodv-gateway-scenario --nodes=10 --duration=20", "True", "False"),
]
