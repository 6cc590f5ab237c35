//! Forwarding a packet allocates nothing.

use crate::network::{HOST, Network, address};
use aodv_gateway::gateway::discovery;
use aodv_gateway::io::{Datagram, Origin, Verdict};

#[test]
fn no_verdict_on_a_routed_packet_allocates() {
    for scheme in discovery::names() {
        for forwarding in ["DefaultRoute", "Tunnel"] {
            let mut network = Network::line(
                &format!("Discovery={scheme} Forwarding={forwarding}"),
                4,
                &[3],
            );
            network.send(0, address(3));
            network.stream(&[0], HOST, 6);
            let roles = [
                (0, Origin::Local, HOST),
                (1, Origin::Neighbour, HOST),
                (1, Origin::Neighbour, address(2)),
                (3, Origin::Neighbour, HOST),
            ];
            for (node, origin, destination) in roles {
                let allocated = allocation_counter::measure(|| {
                    for identity in 1000..1100 {
                        let datagram = Datagram {
                            handle: 0,
                            origin,
                            source: address(0),
                            destination,
                            identity,
                            ttl: 9,
                        };
                        let verdict = network.stations[node].node.route(
                            network.now,
                            &mut network.host,
                            datagram,
                        );
                        assert!(!matches!(verdict, Verdict::Hold | Verdict::Drop(_)));
                    }
                });
                assert_eq!(
                    allocated.count_total, 0,
                    "{scheme}, {forwarding}, node {node}"
                );
            }
        }
    }
}
