"""Every hook takes any Python callable. Runs the example of a gateway metric first."""

import contextlib
import functools
import gc
import io
import runpy
from pathlib import Path

from ns import ns

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/aodv-gateway-metric.py"))
EXAMPLE["main"]()


class Diary:
    """Keeps what a hook is given, beyond the call."""

    def __init__(self, entries: list["ns.aodvgw.LinkInfo"]) -> None:
        self.entries = entries

    def note(self, link: "ns.aodvgw.LinkInfo") -> int:
        self.entries.append(link)
        return 2


def run_until(seconds: float) -> None:
    ns.Simulator.Stop(ns.Seconds(seconds) - ns.Simulator.Now())
    ns.Simulator.Run()


def keep(kept: list["ns.aodvgw.ControlMessage"], message: "ns.aodvgw.ControlMessage") -> bool:
    kept.append(message)
    return True


def claim_a_long_way(message: "ns.aodvgw.ControlMessage") -> bool:
    if message.outgoing and message.kind == ns.aodvgw.MessageKind.HELLO:
        message.pathCost = 40.0
    return True


ns.Config.SetDefault("ns3::aodvgw::RoutingProtocol::PathMetric", ns.StringValue("Custom"))
manet, hosts = ns.NodeContainer(4), ns.NodeContainer(1)
EXAMPLE["build"](manet, hosts.Get(0))
first, second, third = (manet.Get(i).GetObject[ns.aodvgw.RoutingProtocol]() for i in range(3))

# None of these callables has another owner.
links: list["ns.aodvgw.LinkInfo"] = []
messages: list["ns.aodvgw.ControlMessage"] = []
first.SetLinkCost(Diary(links).note)
first.SetNodeCost(functools.partial(max, 0, 1))
second.SetControlFilter(claim_a_long_way)
third.SetControlFilter(lambda message: keep(messages, message))
gc.collect()
run_until(3)
assert {str(link.neighbour) for link in links} == {"10.1.0.2"}
assert [(route.hops, route.cost) for route in first.GetRoutes()] == [(1, 2)]
assert {m.pathCost.value() for m in messages if str(m.peer) == "10.1.0.2"} == {40}
assert {str(m.peer) for m in messages if not m.outgoing} == {"10.1.0.2", "10.1.0.4"}
assert [str(link.neighbour) for link in second.GetNeighbours()] == ["10.1.0.1", "10.1.0.3"]

forged = ns.aodvgw.ControlMessage()
forged.kind = ns.aodvgw.MessageKind.GWADV
forged.destination = ns.Ipv4Address("10.1.0.99")
assert third.SendControl(forged)
run_until(3.5)
assert [str(gateway.address) for gateway in second.GetGateways()] == ["10.1.0.99"]

for faulty, error in ((lambda _: 1 / 0, ZeroDivisionError), (lambda _: None, TypeError)):
    third.SetControlFilter(faulty)
    with contextlib.redirect_stderr(io.StringIO()) as printed:
        try:
            run_until(10)
        except error:
            assert "Traceback" in printed.getvalue()
        else:
            raise AssertionError(f"Run raised no {error.__name__}")

third.SetControlFilter(None)
ns.Simulator.Run()
assert ns.Simulator.Now() == ns.Seconds(10)
ns.Simulator.Destroy()
print("The hooks work from Python")
