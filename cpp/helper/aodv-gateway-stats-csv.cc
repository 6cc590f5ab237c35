// SPDX-License-Identifier: GPL-2.0-only

#include "aodv-gateway-stats-csv.h"

#include <cerrno>
#include <cmath>
#include <locale>
#include <sys/stat.h>
#include <system_error>
#include <utility>

namespace ns3::aodvgw
{

CsvFile::CsvFile(std::string path, std::function<void()> onFailure)
    : m_path(std::move(path))
{
    // Enough for nanoseconds in a run of a million seconds.
    constexpr int DIGITS = 15;
    m_out.imbue(std::locale::classic());
    m_out.precision(DIGITS);
    errno = 0;
    m_out.open(m_path);
    Check();
    ThrowIfFailed();
    m_onFailure = std::move(onFailure);
}

std::ostream&
CsvFile::BeginCell()
{
    return std::exchange(m_inRow, true) ? m_out << ',' : m_out;
}

CsvFile&
CsvFile::operator<<(const std::string& text)
{
    BeginCell() << text;
    return *this;
}

CsvFile&
CsvFile::operator<<(double number)
{
    if (std::ostream& cell = BeginCell(); !std::isnan(number))
    {
        cell << number;
    }
    return *this;
}

void
CsvFile::EndRow()
{
    m_out << '\n';
    m_inRow = false;
    Check();
}

void
CsvFile::Close()
{
    m_out.close();
    Check();
}

void
CsvFile::Check()
{
    if (m_out.fail() && m_error == 0)
    {
        m_error = errno != 0 ? errno : EIO;
        if (m_onFailure)
        {
            m_onFailure();
        }
    }
}

void
CsvFile::ThrowIfFailed() const
{
    if (m_error != 0)
    {
        throw std::system_error(m_error, std::generic_category(), "cannot write " + m_path);
    }
}

bool
CsvFile::IsAt(const std::string& path) const
{
    using Status = struct stat;
    Status own{};
    Status other{};
    return stat(m_path.c_str(), &own) == 0 && stat(path.c_str(), &other) == 0 &&
           S_ISREG(own.st_mode) && own.st_dev == other.st_dev && own.st_ino == other.st_ino;
}

} // namespace ns3::aodvgw
