// A study that knows only the installed headers: a node reaches a wired host through a gateway.

#include "ns3/aodv-gateway-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

int
main()
{
    NodeContainer manet;
    manet.Create(2);
    Ptr<Node> gateway = manet.Get(1);
    Ptr<Node> host = CreateObject<Node>();

    AodvGatewayHelper routing;
    InternetStackHelper stack;
    stack.Install(host);
    stack.SetRoutingHelper(routing);
    stack.Install(manet);

    SimpleNetDeviceHelper link;
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(link.Install(manet));
    auto wired = Ipv4AddressHelper("192.0.2.0", "255.255.255.0")
                     .Assign(link.Install(NodeContainer(gateway, host)));
    routing.SetGateway(gateway, wired.Get(0).second);

    const uint32_t packets = 5;
    const uint32_t bytes = 100;
    InetSocketAddress address(wired.GetAddress(1), 9);
    UdpClientHelper client(address);
    client.SetAttribute("MaxPackets", UintegerValue(packets));
    client.SetAttribute("PacketSize", UintegerValue(bytes));
    client.Install(manet.Get(0)).Start(Seconds(1));
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", address).Install(host).Get(0);

    Simulator::Stop(Seconds(20));
    Simulator::Run();
    const uint64_t received = DynamicCast<PacketSink>(sink)->GetTotalRx() / bytes;
    Simulator::Destroy();
    std::cout << "The host received " << received << " of " << packets << " packets\n";
    return received == packets ? 0 : 1;
}
