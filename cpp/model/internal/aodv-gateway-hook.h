// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_INTERNAL_HOOK_H
#define AODV_GATEWAY_INTERNAL_HOOK_H

#include "ns3/callback.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace ns3
{
namespace aodvgw
{

/// \return how an error names a hook, its node and the time
std::string Blame(const char* setter, uint32_t node);

/// Throws the exception that is being handled again, from an event of its own.
void PostponeException(const char* setter, uint32_t node);

/// A function of the user's, if there is one.
template <typename Result, typename... Args>
class Hook
{
  public:
    using Function = std::function<Result(Args...)>;

    explicit Hook(const char* setter)
        : m_setter(setter)
    {
    }

    explicit operator bool() const
    {
        return m_function != nullptr;
    }

    /// \return the name of the method that sets it
    const char* GetSetter() const
    {
        return m_setter;
    }

    void Set(Function function)
    {
        const auto* callback = function.template target<Callback<Result, Args...>>();
        const bool isNull = !function || (callback && callback->IsNull());
        m_function = isNull ? nullptr : std::make_shared<Function>(std::move(function));
    }

    /// \return nothing if there is no function or it has thrown
    std::optional<Result> Call(uint32_t node, Args... args) const
    {
        // It may replace itself, and must outlive that.
        const std::shared_ptr<Function> function = m_function;
        try
        {
            return function ? std::optional((*function)(args...)) : std::nullopt;
        }
        catch (...)
        {
            // Unwinding from here would leave the radio and IP halfway through a packet.
            PostponeException(m_setter, node);
            return std::nullopt;
        }
    }

  private:
    const char* m_setter;
    std::shared_ptr<Function> m_function;
};

} // namespace aodvgw
} // namespace ns3

#endif // AODV_GATEWAY_INTERNAL_HOOK_H
