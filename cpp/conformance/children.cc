// SPDX-License-Identifier: GPL-2.0-only

#include "children.h"

#include "ns3/rng-stream.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <map>
#include <memory>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace conformance
{
namespace
{

/// A run that has used this much CPU hangs. A busy machine does not bring it nearer.
constexpr rlim_t HANG_SECONDS = 120;

void
Require(bool isDone, const char* what)
{
    if (!isDone)
    {
        throw std::system_error(errno, std::generic_category(), what);
    }
}

class Child
{
  public:
    explicit Child(const Run& run)
        : m_output(std::tmpfile())
    {
        Require(m_output, "cannot make a temporary file");
        void* shared = mmap(nullptr,
                            sizeof(Counts),
                            PROT_READ | PROT_WRITE,
                            MAP_SHARED | MAP_ANONYMOUS,
                            -1,
                            0);
        Require(shared != MAP_FAILED, "cannot share memory");
        m_counts = new (shared) Counts;
        std::cout.flush();
        // The first stream of a process computes tables, which would take a tenth of each run.
        static const ns3::RngStream warmUp(1, 1, 1);
        m_pid = fork();
        Require(m_pid >= 0, "cannot start a process");
        if (m_pid == 0)
        {
            Live(run);
        }
    }

    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child()
    {
        munmap(m_counts, sizeof(Counts));
        std::fclose(m_output);
    }

    pid_t GetPid() const
    {
        return m_pid;
    }

    Outcome Collect(int status, const rusage& usage) const
    {
        const auto seconds = [](timeval time) { return time.tv_sec + time.tv_usec / 1e6; };
        Outcome outcome{*m_counts, "", seconds(usage.ru_utime) + seconds(usage.ru_stime)};
        if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
        {
            outcome.accident = "hangs";
        }
        else if (status != 0)
        {
            const std::string how = WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "Exit";
            outcome.accident = "aborts (" + how + LastWords() + ")";
        }
        return outcome;
    }

  private:
    /// An exception must not reach the parent's handlers, hence noexcept.
    [[noreturn]] void Live(const Run& run) noexcept
    {
        const rlimit cpu{HANG_SECONDS, HANG_SECONDS + 5};
        const rlimit noCore{0, 0};
        setrlimit(RLIMIT_CPU, &cpu);
        setrlimit(RLIMIT_CORE, &noCore);
        dup2(fileno(m_output), STDOUT_FILENO);
        dup2(fileno(m_output), STDERR_FILENO);
        Simulate(run, *m_counts);
        _exit(0);
    }

    /// \return the last line that names a source file, as those of NS_ASSERT and of a panic do
    std::string LastWords() const
    {
        std::rewind(m_output);
        std::string words;
        for (std::array<char, 1024> line; std::fgets(line.data(), line.size(), m_output);)
        {
            if (std::strstr(line.data(), "file=") || std::strstr(line.data(), "panicked at"))
            {
                words = ": " + std::string(line.data(), std::strcspn(line.data(), "\n"));
            }
        }
        return words;
    }

    std::FILE* m_output;
    Counts* m_counts;
    pid_t m_pid;
};

} // namespace

std::vector<Outcome>
RunInChildren(const std::vector<Run>& runs, uint32_t jobs)
{
    std::vector<Outcome> outcomes(runs.size());
    std::map<pid_t, std::pair<size_t, std::unique_ptr<Child>>> running;
    for (size_t next = 0; next < runs.size() || !running.empty();)
    {
        if (next < runs.size() && running.size() < jobs)
        {
            auto child = std::make_unique<Child>(runs[next]);
            const pid_t pid = child->GetPid();
            running[pid] = {next++, std::move(child)};
            continue;
        }
        int status = 0;
        rusage usage{};
        const pid_t pid = wait4(-1, &status, 0, &usage);
        Require(pid > 0 || errno == EINTR, "cannot wait for a run");
        if (const auto ended = running.extract(pid))
        {
            outcomes[ended.mapped().first] = ended.mapped().second->Collect(status, usage);
        }
    }
    return outcomes;
}

} // namespace conformance
