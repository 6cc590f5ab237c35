// SPDX-License-Identifier: GPL-2.0-only

#ifndef AODV_GATEWAY_STATS_CSV_H
#define AODV_GATEWAY_STATS_CSV_H

#include <fstream>
#include <functional>
#include <string>

namespace ns3::aodvgw
{

/// A file that is written row by row, and remembers why it first failed.
class CsvFile
{
  public:
    /// \param onFailure Hears of the first write that fails, after which there are no more.
    /// \throws std::system_error naming the file, if it cannot be made.
    CsvFile(std::string path, std::function<void()> onFailure);

    /// \p text is written as it is, without quotes.
    CsvFile& operator<<(const std::string& text);
    /// NaN makes an empty cell.
    CsvFile& operator<<(double number);
    void EndRow();
    void Close();

    /// \throws std::system_error naming the file, if it is not whole.
    void ThrowIfFailed() const;
    /// \return Whether \p path is another name for this file, or the same.
    bool IsAt(const std::string& path) const;

  private:
    std::ostream& BeginCell();
    void Check();

    std::string m_path;
    std::function<void()> m_onFailure;
    std::ofstream m_out;
    bool m_inRow{false};
    int m_error{0};
};

} // namespace ns3::aodvgw

#endif
