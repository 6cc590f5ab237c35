// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-test-case.h"

#include "ns3/abort.h"
#include "ns3/config.h"

#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::aodvgw::test
{

namespace
{

struct Suite : TestSuite
{
    Suite()
        : TestSuite("aodv-gateway")
    {
    }

    using TestSuite::AddTestCase;
};

} // namespace

Case::Case(const std::string& name, Body body)
    : TestCase(name),
      m_body(body)
{
}

void
Case::Given(const std::string& variant)
{
    m_variant = variant;
}

void
Case::DoRun()
{
    m_body(*this);
    Config::Reset();
}

Add::Add(const std::string& name, Case::Body body)
{
    static Suite suite;
    suite.AddTestCase(new Case(name, body));
}

std::pair<std::string, bool>
InChild(const std::function<void()>& body)
{
    int ends[2];
    NS_ABORT_IF(pipe(ends) != 0);
    std::cout.flush();
    const pid_t child = fork();
    NS_ABORT_IF(child < 0);
    if (child == 0)
    {
        const rlimit noCoreFile{0, 0};
        setrlimit(RLIMIT_CORE, &noCoreFile);
        dup2(ends[1], STDERR_FILENO);
        body();
        std::clog.flush();
        _exit(0);
    }
    close(ends[1]);
    std::string text;
    char part[4096];
    for (ssize_t size; (size = read(ends[0], part, sizeof part)) > 0;)
    {
        text.append(part, size);
    }
    close(ends[0]);
    int status = 0;
    waitpid(child, &status, 0);
    return {text, status == 0};
}

} // namespace ns3::aodvgw::test
