// The baselines in ns-3. Each prints how many it did per second of real time.
//   ns3 events PENDING RESTARTS    the work of bench/events.c
//   ns3 packets FLOWS SECONDS      G.711 in RTP, 50 packets a second and flow: host, router, host
#include <ns3/internet-stack-helper.h>
#include <ns3/ipv4-address-helper.h>
#include <ns3/ipv4-global-routing-helper.h>
#include <ns3/packet-sink-helper.h>
#include <ns3/packet-sink.h>
#include <ns3/point-to-point-helper.h>
#include <ns3/simulator.h>
#include <ns3/string.h>
#include <ns3/udp-client-server-helper.h>
#include <ns3/uinteger.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace
{

constexpr uint16_t RTP_PORT = 5004;
constexpr uint32_t RTP_OCTETS = 12 + 160;
constexpr int64_t PTIME_NS = 20'000'000;

double seconds_to_run()
{
    using clock = std::chrono::steady_clock;
    clock::time_point start = clock::now();
    ns3::Simulator::Run();
    return std::chrono::duration<double>(clock::now() - start).count();
}

long restarts_left;

void tick(uint32_t state)
{
    if (restarts_left-- <= 0)
        return;
    state = state * 1664525U + 1013904223U;
    ns3::Simulator::Schedule(ns3::NanoSeconds(1 + (state >> 8)), tick, state);
}

double events_per_second(uint32_t pending, long restarts)
{
    restarts_left = restarts;
    for (uint32_t i = 0; i < pending; i++)
        ns3::Simulator::Schedule(ns3::NanoSeconds(i), tick, i * 2654435761U);
    double seconds = seconds_to_run();
    return ns3::Simulator::GetEventCount() / seconds;
}

// Returns the address of `far`. The wire is too fast for a queue to form.
ns3::Ipv4Address join(ns3::Ptr<ns3::Node> near, ns3::Ptr<ns3::Node> far, const char *network)
{
    ns3::PointToPointHelper wire;
    wire.SetChannelAttribute("Delay", ns3::StringValue("1ms"));
    wire.SetDeviceAttribute("DataRate", ns3::StringValue("100Gbps"));
    ns3::Ipv4AddressHelper addresses(network, "255.255.255.0");
    return addresses.Assign(wire.Install(near, far)).GetAddress(1);
}

double packets_per_second(long flows, long simulated_seconds)
{
    ns3::NodeContainer all(3);
    ns3::Ptr<ns3::Node> sender = all.Get(0), router = all.Get(1), receiver = all.Get(2);
    ns3::InternetStackHelper().Install(all);
    join(sender, router, "10.0.0.0");
    ns3::InetSocketAddress destination(join(router, receiver, "198.51.100.0"), RTP_PORT);
    ns3::Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    ns3::PacketSinkHelper listener("ns3::UdpSocketFactory", destination);
    ns3::Ptr<ns3::PacketSink> sink =
        listener.Install(receiver).Get(0)->GetObject<ns3::PacketSink>();
    ns3::UdpClientHelper talker(destination.GetIpv4(), RTP_PORT);
    talker.SetAttribute("PacketSize", ns3::UintegerValue(RTP_OCTETS));
    talker.SetAttribute("Interval", ns3::TimeValue(ns3::NanoSeconds(PTIME_NS)));
    talker.SetAttribute("MaxPackets", ns3::UintegerValue(UINT32_MAX));
    for (long flow = 0; flow < flows; flow++)
        talker.Install(sender).Start(ns3::NanoSeconds(PTIME_NS * flow / flows));

    ns3::Simulator::Stop(ns3::Seconds(simulated_seconds));
    double seconds = seconds_to_run();
    return sink->GetTotalRx() / RTP_OCTETS / seconds;
}

} // namespace

int main(int argc, char **argv)
{
    std::string work = argc == 4 ? argv[1] : "";
    long size = argc == 4 ? std::atol(argv[2]) : 0, length = argc == 4 ? std::atol(argv[3]) : 0;
    if ((work != "events" && work != "packets") || size < 1 || length < 1) {
        std::fputs("usage: ns3 events PENDING RESTARTS | packets FLOWS SECONDS\n", stderr);
        return 2;
    }
    std::printf("%.0f\n", work == "events" ? events_per_second(size, length)
                                           : packets_per_second(size, length));
    ns3::Simulator::Destroy();
    return 0;
}
