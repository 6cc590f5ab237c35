//! AODV with Internet gateways, as a routing module for ns-3.
