// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-attributes.h"

#include "aodv-gateway-routing-protocol.h"
#include "internal/aodv-gateway-adapter.h"
#include "internal/aodv-gateway-spelling.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>

namespace ns3
{
namespace aodvgw
{
namespace
{

using ffi::ValueKind;

/// Marks the initial value of a derived setting. ns-3 sets every attribute when it constructs an
/// object, so only this type tells a setting that was left alone from one set to its default.
struct LeftAlone
{
};

/// \return what a setting comes to under the present defaults of the others
std::string SerializeDefault(const std::string& name);

template <typename Value>
class Derived : public Value, public LeftAlone
{
  public:
    Derived(std::string name, const AttributeValue& initial)
        : Value(dynamic_cast<const Value&>(initial)),
          m_name(std::move(name))
    {
    }

    Ptr<AttributeValue> Copy() const override
    {
        return Create<Derived>(*this);
    }

    /// ConfigStore loads what it saved as if it had been set, so save what would be in force.
    std::string SerializeToString(Ptr<const AttributeChecker>) const override
    {
        return SerializeDefault(m_name);
    }

  private:
    std::string m_name;
};

/// \return nothing for a derived setting that was left alone, and for what is no setting
std::optional<ffi::Value>
ToBridge(const AttributeValue& value)
{
    if (dynamic_cast<const LeftAlone*>(&value))
    {
        return std::nullopt;
    }
    if (auto time = dynamic_cast<const TimeValue*>(&value))
    {
        return ffi::Value{ValueKind::Seconds, time->Get().GetSeconds(), {}};
    }
    if (auto count = dynamic_cast<const UintegerValue*>(&value))
    {
        return ffi::Value{ValueKind::Count, static_cast<double>(count->Get()), {}};
    }
    if (auto real = dynamic_cast<const DoubleValue*>(&value))
    {
        return ffi::Value{ValueKind::Real, real->Get(), {}};
    }
    if (auto flag = dynamic_cast<const BooleanValue*>(&value))
    {
        return ffi::Value{ValueKind::Flag, flag->Get() ? 1.0 : 0.0, {}};
    }
    if (auto address = dynamic_cast<const Ipv4AddressValue*>(&value))
    {
        return ffi::Value{ValueKind::Address, static_cast<double>(address->Get().Get()), {}};
    }
    if (auto text = dynamic_cast<const StringValue*>(&value))
    {
        return ffi::Value{ValueKind::Text, 0, rust::String::lossy(text->Get())};
    }
    return std::nullopt;
}

std::pair<Ptr<AttributeValue>, Ptr<const AttributeChecker>>
FromBridge(const ffi::Value& value)
{
    switch (value.kind)
    {
    case ValueKind::Seconds:
        return {Create<TimeValue>(NanoSeconds(std::llround(value.number * 1e9))),
                MakeTimeChecker()};
    case ValueKind::Count:
        return {Create<UintegerValue>(static_cast<uint64_t>(value.number)),
                MakeUintegerChecker<uint32_t>()};
    case ValueKind::Real:
        return {Create<DoubleValue>(value.number), MakeDoubleChecker<double>()};
    case ValueKind::Flag:
        return {Create<BooleanValue>(value.number != 0), MakeBooleanChecker()};
    case ValueKind::Address:
        return {Create<Ipv4AddressValue>(Ipv4Address(static_cast<uint32_t>(value.number))),
                MakeIpv4AddressChecker()};
    default:
        return {Create<StringValue>(std::string(value.text)), MakeStringChecker()};
    }
}

std::string
SerializeDefault(const std::string& name)
{
    const TypeId tid = RoutingProtocol::GetTypeId();
    rust::Box<ffi::Settings> defaults = ffi::new_settings();
    for (size_t i = 0; i < tid.GetAttributeN(); i++)
    {
        const auto attribute = tid.GetAttribute(i);
        // ns-3 may ask for each node that it makes, and most defaults are the core's own.
        const bool isChanged = attribute.initialValue != attribute.originalInitialValue;
        if (const auto value = isChanged ? ToBridge(*attribute.initialValue) : std::nullopt)
        {
            defaults->set(attribute.name, *value);
        }
    }
    const auto [value, checker] = FromBridge(defaults->get(name));
    return value->SerializeToString(checker);
}

} // namespace

/// Reads and writes one setting of the core. The core checks the values, and says what is allowed.
class SettingAccessor : public AttributeAccessor
{
  public:
    explicit SettingAccessor(std::string name)
        : m_name(std::move(name))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        auto protocol = dynamic_cast<RoutingProtocol*>(object);
        if (const auto converted = ToBridge(value); protocol && converted)
        {
            protocol->m_adapter->Set(m_name, *converted);
        }
        return protocol != nullptr;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        auto protocol = dynamic_cast<const RoutingProtocol*>(object);
        if (!protocol)
        {
            return false;
        }
        const auto [current, checker] = FromBridge(protocol->m_adapter->GetSettings().get(m_name));
        return checker->Copy(*current, value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::string m_name;
};

TypeId
AddSettings(TypeId tid)
{
    for (const ffi::Attribute& attribute : ffi::attributes())
    {
        const std::string name(attribute.name);
        auto [initial, checker] = FromBridge(attribute.initial);
        if (attribute.derived && attribute.initial.kind == ValueKind::Count)
        {
            initial = Create<Derived<UintegerValue>>(name, *initial);
        }
        else if (attribute.derived)
        {
            initial = Create<Derived<TimeValue>>(name, *initial);
        }
        tid.AddAttribute(name,
                         std::string(attribute.help),
                         *initial,
                         Create<SettingAccessor>(name),
                         MakeReading(name, attribute.initial.kind, checker));
    }
    return tid;
}

} // namespace aodvgw
} // namespace ns3
