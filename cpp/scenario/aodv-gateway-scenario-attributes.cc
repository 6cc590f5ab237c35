// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-scenario-attributes.h"

#include "ns3-aodv-gateway/src/scenario/bridge.rs.h"

#include "ns3/aodv-gateway-routing-protocol.h"
#include "ns3/boolean.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/queue-size.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cerrno>
#include <cstdio>
#include <exception>
#include <fcntl.h>
#include <map>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::aodvgw::scenario
{

namespace
{

using Attribute = TypeId::AttributeInformation;

/// Every attribute that has a default to set, by the name that users give it.
const std::map<std::string, Attribute>&
Catalogue()
{
    static const auto catalogue = [] {
        std::map<std::string, Attribute> found;
        const TypeId module = RoutingProtocol::GetTypeId();
        for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
        {
            const TypeId type = TypeId::GetRegistered(i);
            for (size_t j = 0; j < type.GetAttributeN(); ++j)
            {
                const Attribute attribute = type.GetAttribute(j);
                if ((attribute.flags & TypeId::ATTR_CONSTRUCT) && attribute.accessor->HasSetter())
                {
                    found.emplace(type == module ? attribute.name : type.GetAttributeFullName(j),
                                  attribute);
                }
            }
        }
        return found;
    }();
    return catalogue;
}

/// Many of ns-3's parsers abort on bad text instead of failing, so a child process tries first.
bool
Parses(const Attribute& attribute, const std::string& text)
{
    // An aborting child flushes the buffers that it inherited.
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0)
    {
        const int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        std::set_terminate([] { _exit(EXIT_FAILURE); });
        _exit(attribute.checker->CreateValidValue(StringValue(text)) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
    // Without a child the value goes untried, and ns-3 has the last word.
    return status == 0;
}

std::string
Spell(double number, const char* unit)
{
    std::ostringstream text;
    text.precision(15);
    text << number << unit;
    return text.str();
}

AttributeKind
KindOf(const Attribute& attribute)
{
    const auto blank = attribute.checker->Create();
    if (DynamicCast<UintegerValue>(blank))
    {
        // Only the help says what a whole number counts.
        const bool bytes = attribute.help.find("bytes") != std::string::npos;
        return bytes ? AttributeKind::Bytes : AttributeKind::Count;
    }
    return DynamicCast<TimeValue>(blank)        ? AttributeKind::Time
           : DynamicCast<DataRateValue>(blank)  ? AttributeKind::Rate
           : DynamicCast<QueueSizeValue>(blank) ? AttributeKind::QueueSize
           : DynamicCast<BooleanValue>(blank)   ? AttributeKind::Flag
           : DynamicCast<DoubleValue>(blank)    ? AttributeKind::Real
           : DynamicCast<IntegerValue>(blank)   ? AttributeKind::Real
                                                : AttributeKind::Other;
}

/// One spelling for each value, so that a study knows 5s and 5000ms for the same run.
std::optional<std::string>
Canonical(const Attribute& attribute, const std::string& text)
{
    const auto blank = attribute.checker->Create();
    if ((text.empty() && !DynamicCast<StringValue>(blank)) || !Parses(attribute, text))
    {
        return std::nullopt;
    }
    if (DynamicCast<TimeValue>(blank))
    {
        const Time time(text);
        return time.IsStrictlyNegative() ? std::nullopt
                                         : std::optional(Spell(time.GetSeconds(), "s"));
    }
    if (DynamicCast<QueueSizeValue>(blank))
    {
        // A queue takes a size of 0 for no limit, and the MAC queue cannot count bytes.
        const QueueSize size(text);
        const bool usable = size.GetValue() > 0 && size.GetUnit() == QueueSizeUnit::PACKETS;
        return usable ? std::optional(Spell(size.GetValue(), "p")) : std::nullopt;
    }
    if (const auto number = DynamicCast<DoubleValue>(blank))
    {
        number->DeserializeFromString(text, attribute.checker);
        return Spell(number->Get(), "");
    }
    return text;
}

std::string
Allowed(const Attribute& attribute)
{
    const auto& checker = attribute.checker;
    switch (KindOf(attribute))
    {
    case AttributeKind::Time:
        return "a time that is not negative, such as 5s or 20ms";
    case AttributeKind::Rate:
        return "a rate such as 2Mbps";
    case AttributeKind::QueueSize:
        return "a number of packets above 0, such as 100p";
    case AttributeKind::Flag:
        return "true, false";
    default:
        break;
    }
    const std::string type = checker->HasUnderlyingTypeInformation()
                                 ? checker->GetUnderlyingTypeInformation()
                                 : checker->GetValueTypeName();
    return type + ", such as " + attribute.originalInitialValue->SerializeToString(checker);
}

/// ns-3 takes a power or a gain as a bare number, and only the help names its unit.
std::string
WithoutOwnUnit(const Attribute& attribute, const std::string& text)
{
    const size_t unit = text.find_first_not_of("+-0123456789.eE ");
    const bool own = KindOf(attribute) == AttributeKind::Real && unit != text.npos &&
                     attribute.help.find("(" + text.substr(unit) + ")") != text.npos;
    return own ? text.substr(0, unit) : text;
}

/// A value's canonical spelling, or else what is wrong with it.
struct Judgement
{
    std::string value;
    std::string problem;
};

Judgement
Judge(const Attribute& attribute, const Setting& setting)
{
    const std::string allowed = Allowed(attribute);
    std::string text = WithoutOwnUnit(attribute, std::string(setting.value));
    try
    {
        text = std::string(respell(KindOf(attribute), text, allowed));
    }
    catch (const std::exception& error)
    {
        return {"", error.what()};
    }
    if (const auto canonical = Canonical(attribute, text))
    {
        return {*canonical, ""};
    }
    return {"", "cannot be \"" + std::string(setting.value) + "\"; allowed: " + allowed};
}

/// Asks the module about its attributes together, which each may be fine alone.
void
CheckModule(Verdict& verdict)
{
    ObjectFactory factory;
    factory.SetTypeId(RoutingProtocol::GetTypeId());
    std::vector<std::string> names;
    for (const Setting& attribute : verdict.canonical)
    {
        if (IsModuleAttribute(attribute))
        {
            names.emplace_back(attribute.name);
            factory.Set(names.back(), StringValue(std::string(attribute.value)));
        }
    }
    if (names.empty())
    {
        return;
    }
    const auto protocol = factory.Create<RoutingProtocol>();
    const std::string problem = protocol->CheckSettings();
    protocol->Dispose();

    // The message names the attributes at fault; blame the first that the user gave.
    std::string blamed = names.front();
    for (const std::string& name : names)
    {
        blamed = problem.find(name) < problem.find(blamed) ? name : blamed;
    }
    verdict.name = blamed;
    verdict.problem = problem;
}

} // namespace

bool
IsModuleAttribute(const Setting& attribute)
{
    return std::string(attribute.name).find("::") == std::string::npos;
}

std::vector<std::string>
AttributeNames()
{
    std::vector<std::string> names;
    for (const auto& [name, attribute] : Catalogue())
    {
        names.push_back(name);
    }
    return names;
}

std::vector<Setting>
ModuleAttributeHelp()
{
    std::vector<Setting> help;
    for (const auto& [name, attribute] : Catalogue())
    {
        if (Setting setting{name, attribute.help}; IsModuleAttribute(setting))
        {
            help.push_back(setting);
        }
    }
    return help;
}

Verdict
CheckAttributes(const std::vector<Setting>& attributes)
{
    // A study asks about the same few values for each of its runs.
    static std::map<std::pair<std::string, std::string>, Judgement> judged;

    Verdict verdict;
    for (const Setting& setting : attributes)
    {
        const std::pair key{std::string(setting.name), std::string(setting.value)};
        const auto found = Catalogue().find(key.first);
        verdict.name = setting.name;
        if (found == Catalogue().end())
        {
            for (const std::string& name : AttributeNames())
            {
                verdict.known.push_back(name);
            }
            return verdict;
        }
        if (judged.count(key) == 0)
        {
            judged[key] = Judge(found->second, setting);
        }
        if (!judged[key].problem.empty())
        {
            verdict.problem = judged[key].problem;
            return verdict;
        }
        verdict.canonical.push_back({setting.name, judged[key].value});
        if (Catalogue().count("ns3::aodv::RoutingProtocol::" + key.first) > 0)
        {
            verdict.shared.push_back(setting.name);
        }
    }
    CheckModule(verdict);
    return verdict;
}

} // namespace ns3::aodvgw::scenario
