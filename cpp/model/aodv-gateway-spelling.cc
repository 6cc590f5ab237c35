// SPDX-License-Identifier: GPL-2.0-only

#include "internal/aodv-gateway-spelling.h"

#include "ns3-aodv-gateway/src/bridge/settings.rs.h"

#include "ns3/abort.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/uinteger.h"

#include <cstdlib>
#include <iostream>

namespace ns3::aodvgw
{
namespace
{

using ffi::ValueKind;

/// One of ns-3's values, which takes text in every spelling that the core reads.
template <typename Value>
class Readable : public Value
{
  public:
    explicit Readable(std::string name)
        : m_name(std::move(name))
    {
    }

    bool DeserializeFromString(std::string text, Ptr<const AttributeChecker> checker) override
    {
        try
        {
            const std::string spelled(ffi::respell_setting(m_name, text));
            return Value::DeserializeFromString(spelled, checker);
        }
        catch (const std::exception& error)
        {
            // ns-3 would pass over a failure of what comes from there, and run with the default.
            const char* environment = std::getenv("NS_ATTRIBUTE_DEFAULT");
            const std::string defaults = environment ? environment : "";
            NS_ABORT_MSG_IF(defaults.find(m_name + "=" + text) != defaults.npos, error.what());
            // Its own message, if the caller is not fail-safe, has neither cause nor range.
            std::cerr << "aodv-gateway: " << error.what() << std::endl;
            return false;
        }
    }

  private:
    std::string m_name;
};

/// ns-3's checker, but for the values that it makes to read text into.
template <typename Value>
class ReadingChecker : public AttributeChecker
{
  public:
    ReadingChecker(std::string name, Ptr<const AttributeChecker> plain)
        : m_name(std::move(name)),
          m_plain(plain)
    {
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<Readable<Value>>(m_name);
    }

    bool Check(const AttributeValue& value) const override
    {
        return m_plain->Check(value);
    }

    std::string GetValueTypeName() const override
    {
        return m_plain->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return m_plain->HasUnderlyingTypeInformation();
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_plain->GetUnderlyingTypeInformation();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_plain->Copy(source, destination);
    }

  private:
    std::string m_name;
    Ptr<const AttributeChecker> m_plain;
};

} // namespace

Ptr<const AttributeChecker>
MakeReading(const std::string& name, ValueKind kind, Ptr<const AttributeChecker> plain)
{
    switch (kind)
    {
    case ValueKind::Seconds:
        return Create<ReadingChecker<TimeValue>>(name, plain);
    case ValueKind::Count:
        return Create<ReadingChecker<UintegerValue>>(name, plain);
    case ValueKind::Real:
        return Create<ReadingChecker<DoubleValue>>(name, plain);
    case ValueKind::Flag:
        return Create<ReadingChecker<BooleanValue>>(name, plain);
    case ValueKind::Address:
        return Create<ReadingChecker<Ipv4AddressValue>>(name, plain);
    default:
        return plain;
    }
}

} // namespace ns3::aodvgw
