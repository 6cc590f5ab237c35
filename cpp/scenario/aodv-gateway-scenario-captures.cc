// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-captures.h"

#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/pcap-file-wrapper.h"
#include "ns3/simulator.h"
#include "ns3/wifi-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <cerrno>
#include <functional>
#include <system_error>

namespace ns3::aodvgw::scenario
{

/// A pcap file that remembers why it first failed.
class CaptureFile
{
  public:
    CaptureFile(std::string path, PcapHelper::DataLinkType type)
        : m_path(std::move(path)),
          m_file(CreateObject<PcapFileWrapper>())
    {
        Try([&] { m_file->Open(m_path, std::ios::out); });
        Try([&] { m_file->Init(type); });
        ThrowIfFailed();
    }

    /// \return Whether all is well after \p action, which is left out if it was not before.
    bool Try(const std::function<void()>& action)
    {
        if (m_error == 0)
        {
            errno = 0;
            action();
            m_error = !m_file->Fail() ? 0 : errno != 0 ? errno : EIO;
        }
        return m_error == 0;
    }

    void ThrowIfFailed() const
    {
        if (m_error != 0)
        {
            throw std::system_error(m_error,
                                    std::generic_category(),
                                    "pcap: cannot write " + m_path);
        }
    }

    Ptr<PcapFileWrapper> Get() const
    {
        return m_file;
    }

  private:
    std::string m_path;
    Ptr<PcapFileWrapper> m_file;
    int m_error{0};
};

namespace
{

using File = std::shared_ptr<CaptureFile>;

/// Writes what a trace source with these arguments shows.
template <typename... Arguments>
struct Sniffer : SimpleRefCount<Sniffer<Arguments...>>
{
    template <typename Writer>
    static Callback<void, Arguments...> Make(const File& file, Writer writer)
    {
        const auto sniffer = Create<Sniffer>();
        sniffer->file = file;
        sniffer->write = writer;
        return MakeCallback(&Sniffer::OnFrame, sniffer);
    }

    void OnFrame(Arguments... frame)
    {
        if (!file->Try([&] { write(frame...); }))
        {
            Simulator::Stop();
        }
    }

    File file;
    std::function<void(Arguments...)> write;
};

/// For the releases whose radiotap writers take a file.
template <typename... Arguments>
Callback<void, Arguments...>
Bind(void (*write)(Ptr<PcapFileWrapper>, Arguments...), const File& file, Ptr<WifiNetDevice>)
{
    return Sniffer<Arguments...>::Make(file, [write, pcap = file->Get()](Arguments... frame) {
        write(pcap, frame...);
    });
}

/// For the later ones, whose writers take the files of a device and the number of its PHY.
template <typename Files, typename... Arguments>
Callback<void, Arguments...>
Bind(void (*write)(const std::shared_ptr<Files>&, uint8_t, Arguments...),
     const File& file,
     Ptr<WifiNetDevice> radio)
{
    const auto files = std::make_shared<Files>("",
                                               PcapHelper::DLT_IEEE802_11_RADIO,
                                               decltype(Files::pcapType)::PCAP_PER_DEVICE,
                                               radio);
    files->files.emplace(0, file->Get());
    return Sniffer<Arguments...>::Make(file, [write, files](Arguments... frame) {
        write(files, 0, frame...);
    });
}

/// ns-3's radiotap writers are protected members of this base.
struct Radiotap : WifiPhyHelper
{
    static void Capture(Ptr<WifiNetDevice> radio, const File& file)
    {
        const auto phy = radio->GetPhy();
        phy->TraceConnectWithoutContext("MonitorSnifferTx", Bind(&PcapSniffTxEvent, file, radio));
        phy->TraceConnectWithoutContext("MonitorSnifferRx", Bind(&PcapSniffRxEvent, file, radio));
    }
};

void
CaptureWire(Ptr<NetDevice> device, const File& file)
{
    const auto write = [pcap = file->Get()](Ptr<const Packet> packet) {
        pcap->Write(Simulator::Now(), packet);
    };
    device->TraceConnectWithoutContext("PromiscSniffer",
                                       Sniffer<Ptr<const Packet>>::Make(file, write));
}

} // namespace

void
Captures::Open(const Plan& plan, const Manet& manet, const WiredSide& wired)
{
    if (plan.pcap_prefix.empty())
    {
        return;
    }
    const auto open = [&](const std::string& device, PcapHelper::DataLinkType type) {
        const std::string path = std::string(plan.pcap_prefix) + "-" + device + ".pcap";
        return m_files.emplace_back(std::make_shared<CaptureFile>(path, type));
    };
    for (uint32_t i = 0; i < manet.radios.GetN(); ++i)
    {
        Radiotap::Capture(DynamicCast<WifiNetDevice>(manet.radios.Get(i)),
                          open(manet.GetName(i), PcapHelper::DLT_IEEE802_11_RADIO));
    }
    for (uint32_t i = 0; i < manet.gateways.GetN(); ++i)
    {
        CaptureWire(wired.GetUplink(i).device,
                    open(manet.GetName(plan.nodes + i) + "-uplink", PcapHelper::DLT_PPP));
    }
    for (uint32_t i = 0; i < plan.wired.hosts; ++i)
    {
        CaptureWire(wired.GetHost(i).device, open("h" + std::to_string(i), PcapHelper::DLT_PPP));
    }
    if (plan.wired.home_agent)
    {
        CaptureWire(wired.GetHomeAgentLink().device, open("home-agent", PcapHelper::DLT_PPP));
    }
}

void
Captures::Close()
{
    for (const File& file : m_files)
    {
        file->Try([&] { file->Get()->Close(); });
    }
    for (const File& file : m_files)
    {
        file->ThrowIfFailed();
    }
}

} // namespace ns3::aodvgw::scenario
