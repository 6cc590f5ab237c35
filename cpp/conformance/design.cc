// SPDX-License-Identifier: GPL-2.0-only

#include "design.h"

#include <algorithm>
#include <iterator>
#include <random>
#include <set>

namespace conformance
{
namespace
{

/// Spreads the cheap uplinks so that each meets every radio, event, place and kind of traffic.
Uplink
UplinkInTurn(const Case& c)
{
    const size_t turn = size_t(c.radio) + size_t(c.event) + size_t(c.place) + size_t(c.traffic);
    if (c.traffic == Traffic::BULK)
    {
        return Uplink::P2P; // any other would be the narrow place, or near it
    }
    switch (c.place)
    {
    case Place::NOWHERE:
        return c.uplink;
    case Place::DESTINATION:
        return Uplink::NONE;
    case Place::GATEWAY:
    case Place::UPLINK:
        return Uplink(1 + turn % 3);
    default:
        return Uplink(turn % 4);
    }
}

/// UDP, TCP and ping take turns too, out of step with the uplinks.
bool
IsTrafficInTurn(const Case& c)
{
    const size_t radio = size_t(c.radio) + size_t(c.radio) / 3;
    const size_t uplink = c.place == Place::NOWHERE ? size_t(c.uplink) : 0;
    const size_t turn = radio + size_t(c.event) + 2 * size_t(c.place) + uplink;
    return c.traffic == Traffic::BULK || size_t(c.traffic) == turn % 3;
}

/// Greedily takes cases that show a new value of a factor, or a new pair of the factors in \p
/// pairs.
class Cover
{
  public:
    explicit Cover(std::vector<std::pair<size_t, size_t>> pairs = {})
        : m_pairs(std::move(pairs))
    {
        for (size_t i = 0; i < FACTORS.size(); ++i)
        {
            m_pairs.emplace_back(i, i);
        }
    }

    /// \return the case that shows the most that is new, now taken; or the end if none shows any
    std::vector<Case>::const_iterator TakeBest(const std::vector<Case>& cases)
    {
        const auto best =
            std::max_element(cases.begin(), cases.end(), [this](const Case& a, const Case& b) {
                return News(a).size() < News(b).size();
            });
        if (best == cases.end() || News(*best).empty())
        {
            return cases.end();
        }
        m_seen.merge(News(*best));
        return best;
    }

  private:
    using Item = std::array<size_t, 4>;

    std::set<Item> News(const Case& c) const
    {
        const Levels levels = c.GetLevels();
        std::set<Item> news;
        for (const auto& [i, j] : m_pairs)
        {
            if (const Item item{i, j, levels[i], levels[j]}; m_seen.count(item) == 0)
            {
                news.insert(item);
            }
        }
        return news;
    }

    std::vector<std::pair<size_t, size_t>> m_pairs;
    std::set<Item> m_seen;
};

/// std::shuffle differs from one standard library to the next.
template <typename T>
void
Shuffle(std::vector<T>& items, uint32_t seed)
{
    std::mt19937 random(seed);
    for (size_t left = items.size(); left > 1; --left)
    {
        std::swap(items[left - 1], items[random() % left]);
    }
}

/// An LTE run costs as much as dozens of others. These show every value of every other factor,
/// and every scheme with every kind of traffic, in cases that have a path to recover.
std::vector<Case>
LteCases(std::vector<Case> cases)
{
    const auto isLeftOut = [](const Case& c) {
        return c.uplink != Uplink::LTE || c.traffic == Traffic::BULK || !c.HasPath();
    };
    cases.erase(std::remove_if(cases.begin(), cases.end(), isLeftOut), cases.end());
    Shuffle(cases, 1);
    constexpr size_t TRAFFIC = 4;
    constexpr size_t SCHEME = 5;
    Cover cover({{TRAFFIC, SCHEME}});
    std::vector<Case> taken;
    for (auto c = cover.TakeBest(cases); c != cases.end(); c = cover.TakeBest(cases))
    {
        taken.push_back(*c);
    }
    return taken;
}

} // namespace

std::vector<Case>
FullCross()
{
    size_t count = 1;
    for (const Factor& factor : FACTORS)
    {
        count *= factor.values.size();
    }
    std::vector<Case> cases;
    for (size_t number = 0; number < count; ++number)
    {
        Levels levels{};
        for (size_t i = levels.size(), rest = number; i-- > 0; rest /= FACTORS[i].values.size())
        {
            levels[i] = rest % FACTORS[i].values.size();
        }
        if (const Case c = Case::From(levels); c.routing != Routing::AODV && c.IsPossible())
        {
            cases.push_back(c);
        }
    }
    return cases;
}

std::vector<Case>
Design()
{
    const std::vector<Case> all = FullCross();
    std::vector<Case> cases = LteCases(all);
    std::copy_if(all.begin(), all.end(), std::back_inserter(cases), [](const Case& c) {
        return c.uplink != Uplink::LTE && c.uplink == UplinkInTurn(c) && IsTrafficInTurn(c);
    });
    return cases;
}

std::vector<Case>
Sample(const std::vector<Case>& cases, size_t networks, uint32_t seed)
{
    auto groups = ByNetwork(cases);
    Shuffle(groups, seed);
    std::vector<Case> shuffled;
    for (const auto& group : groups)
    {
        shuffled.insert(shuffled.end(), group.begin(), group.end());
    }

    std::set<Levels> taken;
    Cover cover;
    for (auto c = cover.TakeBest(shuffled); c != shuffled.end(); c = cover.TakeBest(shuffled))
    {
        taken.insert(c->With(Routing::AODV).GetLevels());
    }
    for (auto c = shuffled.begin(); c != shuffled.end() && taken.size() < networks; ++c)
    {
        taken.insert(c->With(Routing::AODV).GetLevels());
    }

    std::vector<Case> sample;
    std::copy_if(cases.begin(), cases.end(), std::back_inserter(sample), [&](const Case& c) {
        return taken.count(c.With(Routing::AODV).GetLevels()) > 0;
    });
    return sample;
}

std::vector<std::vector<Case>>
ByNetwork(const std::vector<Case>& cases)
{
    std::vector<std::vector<Case>> groups;
    for (const Case& c : cases)
    {
        if (groups.empty() || groups.back()[0].With(c.routing).GetLevels() != c.GetLevels())
        {
            groups.emplace_back();
        }
        groups.back().push_back(c);
    }
    return groups;
}

} // namespace conformance
