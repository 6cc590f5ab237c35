// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_TEST_CASE_H
#define AODV_GATEWAY_TEST_CASE_H

// The cases of the suite "aodv-gateway" as plain functions, which any file may add.

#include "ns3/test.h"

#include <functional>
#include <sstream>
#include <string>

namespace ns3::aodvgw::test
{

class Case : public TestCase
{
  public:
    using Body = void (*)(Case&);

    Case(const std::string& name, Body body);

    /// Names the variant that a loop has come to, in the failures that follow.
    void Given(const std::string& variant);

    std::string TempFile(const std::string& name)
    {
        return CreateTempDirFilename(name);
    }

    template <typename A, typename B>
    void Check(bool holds, const char* text, const A& a, const B& b, const char* file, int line)
    {
        if (!holds)
        {
            std::ostringstream found;
            std::ostringstream limit;
            found << a;
            limit << b;
            ReportTestFailure(text, found.str(), limit.str(), m_variant, file, line);
        }
    }

  private:
    void DoRun() override;

    Body m_body;
    std::string m_variant;
};

/// A static one adds a case to the suite.
struct Add
{
    Add(const std::string& name, Case::Body body);
};

/// Runs \p body in a child process. \return its standard error and whether it ended normally
std::pair<std::string, bool> InChild(const std::function<void()>& body);

inline bool
Contains(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos;
}

} // namespace ns3::aodvgw::test

/// Defines a case. Its body is a function of `Case& t`.
#define CASE(name)                                                                                 \
    void name(Case& t);                                                                            \
    const Add g_##name(#name, name);                                                               \
    void name(Case& t)

/// As in `EXPECT(flow.received, >=, 10U)`.
#define EXPECT(a, op, b) t.Check((a)op(b), #a " " #op " " #b, a, b, __FILE__, __LINE__)

#define EXPECT_CONTAINS(text, part)                                                                \
    t.Check(Contains(text, part), #text, text, part, __FILE__, __LINE__)

#endif // AODV_GATEWAY_TEST_CASE_H
