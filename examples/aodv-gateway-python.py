"""A node sends to a wired host through a relay and a gateway, from ns-3's Python bindings.

    source ))) relay ))) gateway --- host

Install the module against the ns-3 of your `ns3` wheel first; docs/install.md shows how.
"""

import subprocess

from ns import ns

PACKETS = 100
PACKET_BYTES = 512


def load_module() -> None:
    """The bindings load ns-3's own modules only, but can take any header and library."""

    def folder(name: str) -> str:
        command = ["pkg-config", "--variable", name, "ns3-aodv-gateway"]
        return subprocess.check_output(command, text=True).strip()

    ns.cppyy.add_include_path(folder("includedir"))
    ns.cppyy.load_library(f"{folder('libdir')}/libns3-aodv-gateway.so")
    ns.cppyy.include("ns3/aodv-gateway-module.h")


def install_radios(nodes: ns.NodeContainer) -> ns.NetDeviceContainer:
    """Puts the nodes in a line, where each hears only the next."""
    mobility = ns.MobilityHelper()
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", ns.DoubleValue(40))
    mobility.Install(nodes)

    phy = ns.YansWifiPhyHelper()
    phy.SetChannel(ns.YansWifiChannelHelper.Default().Create())
    mac = ns.WifiMacHelper()
    mac.SetType("ns3::AdhocWifiMac")
    wifi = ns.WifiHelper()
    wifi.SetStandard(ns.WIFI_STANDARD_80211a)
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager")
    return wifi.Install(phy, mac, nodes)


def assign(network: str, mask: str, devices: ns.NetDeviceContainer) -> ns.Ipv4InterfaceContainer:
    return ns.Ipv4AddressHelper(ns.Ipv4Address(network), ns.Ipv4Mask(mask)).Assign(devices)


def main() -> None:
    load_module()
    manet, hosts = ns.NodeContainer(3), ns.NodeContainer(1)
    source, gateway, host = manet.Get(0), manet.Get(2), hosts.Get(0)

    routing = ns.AodvGatewayHelper()
    routing.Set("Discovery", ns.StringValue("Reactive"))
    stack = ns.InternetStackHelper()
    stack.Install(hosts)
    stack.SetRoutingHelper(routing)
    stack.Install(manet)

    assign("10.1.0.0", "255.255.0.0", install_radios(manet))
    wire = ns.PointToPointHelper()
    wire.SetDeviceAttribute("DataRate", ns.StringValue("10Mbps"))
    wired = assign("192.0.2.0", "255.255.255.0", wire.Install(gateway, host))
    routing.SetGateway(gateway, wired.Get(0).second)

    address = ns.InetSocketAddress(wired.GetAddress(1), 9).ConvertTo()
    client = ns.UdpClientHelper(address)
    client.SetAttribute("MaxPackets", ns.UintegerValue(PACKETS))
    client.SetAttribute("PacketSize", ns.UintegerValue(PACKET_BYTES))
    client.SetAttribute("Interval", ns.TimeValue(ns.Seconds(0.1)))
    client.Install(source).Start(ns.Seconds(1))
    sinks = ns.PacketSinkHelper("ns3::UdpSocketFactory", address).Install(host)

    ns.Simulator.Stop(ns.Seconds(11.5))
    ns.Simulator.Run()
    received = sinks.Get(0).GetObject[ns.PacketSink]().GetTotalRx() // PACKET_BYTES
    chosen = source.GetObject[ns.aodvgw.RoutingProtocol]().GetGateway()
    print(f"The host received {received} of {PACKETS} packets, through gateway {chosen}")
    ns.Simulator.Destroy()


if __name__ == "__main__":
    main()
