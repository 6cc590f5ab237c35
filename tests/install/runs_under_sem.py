"""SEM finds the scenario example's parameters, sweeps them and varies the seed.

Usage: runs_under_sem.py NS3_TREE CAMPAIGN_DIR, with the tree already built.
"""

import json
import sys

import sem

ROUTINGS = ["interactive", "aodv"]
RUNS = 2


def main() -> None:
    tree, folder = sys.argv[1:]
    campaign = sem.CampaignManager.new(
        tree,
        "aodv-gateway-scenario",
        folder,
        optimized=False,
        check_repo=False,
        skip_configuration=True,
    )
    sweep = {"routing": ROUTINGS, "nodes": 12, "duration": 5, "json": True}
    campaign.run_missing_simulations(sweep, runs=RUNS)

    results = campaign.db.get_complete_results()
    assert len(results) == len(ROUTINGS) * RUNS, results
    for result in results:
        asked, used = result["params"], json.loads(result["output"]["stdout"])["parameters"]
        assert used["routing"] == asked["routing"], (asked, used)
        assert int(used["nodes"]) == asked["nodes"], (asked, used)
        assert int(used["seed"]) == asked["RngRun"], (asked, used)
    print(f"SEM ran {len(results)} simulations with the parameters that it asked for.")


if __name__ == "__main__":
    main()
