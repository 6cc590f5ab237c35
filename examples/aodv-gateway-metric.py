"""A gateway metric in Python: a node weighs each gateway's tariff against its distance.

    near gateway ))) source ))) relay ))) far gateway      both are wired to the host

The near gateway's tariff goes up halfway, and the source moves to the far one. Install the module
against the ns-3 of your `ns3` wheel first; docs/install.md shows how.
"""

import subprocess

from ns import ns

PACKETS = 100
NEAR, FAR = "10.1.0.1", "10.1.0.4"


def tariff(gateway: str) -> float:
    """In hops."""
    return 5.0 if gateway == NEAR and ns.Simulator.Now().GetSeconds() >= 6 else 0.0


def gateway_cost(gateway: "ns.aodvgw.GatewayInfo") -> float:
    """The lowest wins. Half a hop in favour of the present one keeps the node from dithering."""
    return float(gateway.hops + tariff(str(gateway.address)) - 0.5 * gateway.current)


def load_module() -> None:
    command = ["pkg-config", "--variable", "prefix", "ns3-aodv-gateway"]
    prefix = subprocess.check_output(command, text=True).strip()
    ns.cppyy.add_include_path(f"{prefix}/include")
    ns.cppyy.load_library(f"{prefix}/lib/libns3-aodv-gateway.so")
    ns.cppyy.include("ns3/aodv-gateway-module.h")


def build(manet: ns.NodeContainer, host: ns.Node) -> ns.Ipv4Address:
    """Returns an address of the host."""
    row = ns.MobilityHelper()
    row.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", ns.DoubleValue(40))
    row.Install(manet)
    wifi, phy, mac = ns.WifiHelper(), ns.YansWifiPhyHelper(), ns.WifiMacHelper()
    wifi.SetStandard(ns.WIFI_STANDARD_80211a)
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager")
    phy.SetChannel(ns.YansWifiChannelHelper.Default().Create())
    mac.SetType("ns3::AdhocWifiMac")
    radios = wifi.Install(phy, mac, manet)

    routing = ns.AodvGatewayHelper()
    routing.Set("Selection", ns.StringValue("Custom"))
    stack = ns.InternetStackHelper()
    stack.Install(host)
    stack.SetRoutingHelper(routing)
    stack.Install(manet)
    ns.Ipv4AddressHelper(ns.Ipv4Address("10.1.0.0"), ns.Ipv4Mask("/16")).Assign(radios)

    wire = ns.PointToPointHelper()
    wire.SetDeviceAttribute("DataRate", ns.StringValue("10Mbps"))
    subnets = ns.Ipv4AddressHelper(ns.Ipv4Address("192.0.2.0"), ns.Ipv4Mask("/30"))
    for gateway in (manet.Get(0), manet.Get(3)):
        ends = subnets.Assign(wire.Install(gateway, host))
        subnets.NewNetwork()
        routing.SetGateway(gateway, ends.Get(0).second)
    return ns.Ipv4Address("192.0.2.2")


def main() -> None:
    load_module()
    manet, hosts = ns.NodeContainer(4), ns.NodeContainer(1)
    address = ns.InetSocketAddress(build(manet, hosts.Get(0)), 9).ConvertTo()

    def protocol(node: int) -> "ns.aodvgw.RoutingProtocol":
        return manet.Get(node).GetObject[ns.aodvgw.RoutingProtocol]()

    protocol(1).SetGatewayCost(gateway_cost)

    # A data filter that drops nothing counts what each gateway passes to the host.
    passed = {NEAR: 0, FAR: 0}

    def count(gateway: str, header: ns.Ipv4Header) -> bool:
        passed[gateway] += str(header.GetDestination()) == "192.0.2.2"
        return True

    protocol(0).SetDataFilter(lambda _, header: count(NEAR, header))
    protocol(3).SetDataFilter(lambda _, header: count(FAR, header))

    client = ns.UdpClientHelper(address)
    client.SetAttribute("MaxPackets", ns.UintegerValue(PACKETS))
    client.SetAttribute("Interval", ns.TimeValue(ns.Seconds(0.1)))
    client.Install(manet.Get(1)).Start(ns.Seconds(1))
    ns.PacketSinkHelper("ns3::UdpSocketFactory", address).Install(hosts)
    stats = ns.AodvGatewayStats()
    stats.InstallAll()

    ns.Simulator.Stop(ns.Seconds(11.5))
    ns.Simulator.Run()
    for gateway in protocol(1).GetGateways():
        print(f"{gateway.address} is {gateway.hops} hops away and costs {gateway_cost(gateway)}")
    print(
        f"{stats.GetDelivered()} packets arrived: {passed[NEAR]} by {NEAR}, {passed[FAR]} by {FAR}"
    )
    ns.Simulator.Destroy()


if __name__ == "__main__":
    main()
