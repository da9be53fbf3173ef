#include "duals/shor/affine_blocks.hpp"

#include <algorithm>
#include <numeric>

#include "model/numbers/numbers.hpp"

namespace atomopt {
namespace {

/// Finds linear dependence modulo a prime. A false find would only weaken a bound.
class ModularEchelon {
 public:
  /// The first coordinate of what the vector adds to the span, or nothing if it adds nothing.
  std::optional<int> add(const std::vector<std::pair<int, const Rational*>>& vector) {
    std::map<int, std::uint64_t> row;
    for (const auto& [coordinate, value] : vector) {
      const std::uint64_t bottom = mpz_fdiv_ui(mpq_denref(raw(*value)), prime);
      row[coordinate] = mpz_fdiv_ui(mpq_numref(raw(*value)), prime) * inverse(bottom) % prime;
    }
    while (!row.empty()) {
      const auto [lead, size] = *row.begin();
      const auto pivot = rows_.find(lead);
      if (size != 0 && pivot == rows_.end()) {
        const std::uint64_t scale = inverse(size);
        for (const auto& [coordinate, value] : row) rows_[lead].emplace_back(coordinate, value * scale % prime);
        return lead;
      }
      if (size != 0) {
        for (const auto& [coordinate, value] : pivot->second)
          row[coordinate] = (row[coordinate] + (prime - size) * value) % prime;
      }
      row.erase(row.begin());
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint64_t prime = 2147483629;

  static std::uint64_t inverse(std::uint64_t value) {
    std::uint64_t result = 1;
    for (std::uint64_t exponent = value == 1 ? 0 : prime - 2; exponent > 0;
         exponent /= 2, value = value * value % prime) {
      if (exponent % 2 == 1) result = result * value % prime;
    }
    return result;
  }

  std::map<int, std::vector<std::pair<int, std::uint64_t>>> rows_;
};

}  // namespace

int AffineBlocks::add_slot() {
  users_.emplace_back();
  return count(users_) - 1;
}

int AffineBlocks::add_zero_slot() { return zero_slots_.emplace_back(add_slot()); }

int AffineBlocks::add_block(std::vector<long> exponents) {
  const int size = count(exponents);
  blocks_.push_back({count(users_), std::vector<bool>(size, true), std::move(exponents)});
  users_.resize(users_.size() + size * (size + 1) / 2);
  return count(blocks_) - 1;
}

int AffineBlocks::entry(int block, int row, int column) const {
  const auto [low, high] = std::minmax(row, column);
  return blocks_[block].first_slot + high * (high + 1) / 2 + low;
}

void AffineBlocks::add_unknown(Column column) {
  std::erase_if(column, [](const auto& term) { return term.second == 0; });
  for (const auto& term : column) users_[term.first].insert(count(columns_));
  columns_.push_back(std::move(column));
}

Rational AffineBlocks::constant_at(int slot) const {
  const auto found = constant_.find(slot);
  return found == constant_.end() ? Rational(0) : found->second;
}

/// Changes the unknowns so that the slot depends on this one alone, and has no constant.
void AffineBlocks::leave_slot_to(int slot, int unknown) {
  const Column& pivot = columns_[unknown];
  if (const Rational share = constant_at(slot) / pivot.at(slot); share != 0) {
    for (const auto& [place, value] : pivot) constant_[place] -= share * value;
  }
  Rational change;
  for (const int user : std::set(users_[slot])) {
    if (user == unknown) continue;
    const Rational share = columns_[user].at(slot) / pivot.at(slot);
    Column& column = columns_[user];
    auto next = column.begin();
    for (const auto& [place, value] : pivot) {
      const std::size_t size = column.size();
      const auto term = column.try_emplace(next, place);
      if (column.size() > size) users_[place].insert(user);
      mpq_mul(raw(change), raw(share), raw(value));
      next = std::next(term);
      if (!(term->second -= change).is_zero()) continue;
      column.erase(term);
      users_[place].erase(user);
    }
  }
}

/// Eliminates one unknown so that the slot is zero whatever the others are. False if it cannot be zero.
bool AffineBlocks::force_zero(int slot) {
  if (users_[slot].empty()) return constant_at(slot) == 0;
  const int chosen = *std::ranges::min_element(users_[slot], {}, [&](int user) { return columns_[user].size(); });
  leave_slot_to(slot, chosen);
  for (const auto& term : std::exchange(columns_[chosen], {})) users_[term.first].erase(chosen);
  return true;
}

void AffineBlocks::impose_kernel(int block, const Column& vector, int pivot) {
  for (const int row : kept_rows(block)) {
    const int sum = add_zero_slot();
    std::map<int, Rational> shares;
    for (const auto& [column, weight] : vector) {
      const int slot = entry(block, row, column);
      constant_[sum] += weight * constant_at(slot);
      for (const int user : users_[slot]) shares[user] += weight * columns_[user].at(slot);
    }
    for (const auto& [user, share] : shares) {
      if (share == 0) continue;
      columns_[user][sum] = share;
      users_[sum].insert(user);
    }
  }
  blocks_[block].kept[pivot] = false;
}

std::vector<int> AffineBlocks::kept_rows(int block) const {
  std::vector<int> rows;
  for (int row = 0; row < count(blocks_[block].kept); ++row) {
    if (blocks_[block].kept[row]) rows.push_back(row);
  }
  return rows;
}

std::vector<int> AffineBlocks::diagonal_slots() const {
  std::vector<int> slots;
  for (int block = 0; block < count(blocks_); ++block) {
    for (const int row : kept_rows(block)) slots.push_back(entry(block, row, row));
  }
  return slots;
}

/// A diagonal entry that cannot be positive takes its whole row to zero. Without that, the blocks have no interior and
/// no rounded solution is semidefinite. Returns whether any row went, or nothing if an entry must be negative.
std::optional<bool> AffineBlocks::remove_zero_rows() {
  // An unknown that is a diagonal entry all by itself has that entry's sign.
  std::vector<int> signs(columns_.size());
  for (const int slot : diagonal_slots()) {
    if (users_[slot].size() == 1 && constant_at(slot) == 0)
      signs[*users_[slot].begin()] = columns_[*users_[slot].begin()].at(slot).sign();
  }
  bool removed = false;
  for (int block = 0; block < count(blocks_); ++block) {
    for (const int row : kept_rows(block)) {
      const int slot = entry(block, row, row);
      const auto only_lowers = [&](int user) { return signs[user] * columns_[user].at(slot).sign() < 0; };
      if (!std::ranges::all_of(users_[slot], only_lowers) || constant_at(slot) > 0) continue;
      if (constant_at(slot) < 0) return std::nullopt;
      for (const int other : kept_rows(block)) zero_slots_.push_back(entry(block, row, other));
      blocks_[block].kept[row] = false;
      removed = true;
    }
  }
  return removed;
}

/// Two rows whose minor is constant and 0 give a kernel of the whole block, as x^2 and y do in (y - x^2)^2.
bool AffineBlocks::remove_constant_kernel() {
  for (int block = 0; block < count(blocks_); ++block) {
    std::vector<int> rows = kept_rows(block);
    std::erase_if(rows, [&](int row) { return !users_[entry(block, row, row)].empty(); });
    for (int i = 0; i < count(rows); ++i) {
      for (int j = 0; j < i; ++j) {
        const int slot = entry(block, rows[i], rows[j]);
        const Rational mixed = constant_at(slot);
        if (mixed == 0 || !users_[slot].empty()) continue;
        const Rational first = constant_at(entry(block, rows[j], rows[j]));
        if (mixed * mixed != first * constant_at(entry(block, rows[i], rows[i]))) continue;
        impose_kernel(block, {{rows[j], -mixed / first}, {rows[i], 1}}, rows[i]);
        return true;
      }
    }
  }
  return false;
}

void AffineBlocks::drop_dependent(Watch& watch) {
  std::vector<bool> in_block(users_.size());
  for (const Block& block : blocks_)
    std::fill_n(in_block.begin() + block.first_slot, count(block.kept) * (count(block.kept) + 1) / 2, true);
  // Late slots first, so that a multiplier's own slot is its pivot; the objective last.
  ModularEchelon echelon;
  std::vector<Column> independent;
  for (Column& column : columns_) {
    watch.poll();
    if (column.empty()) continue;
    std::vector<std::pair<int, const Rational*>> vector;
    for (const auto& [slot, value] : column) {
      if (in_block[slot] || slot == objective) vector.emplace_back(-slot, &value);
    }
    const std::optional<int> lead = echelon.add(vector);
    objective_is_free_ = objective_is_free_ || lead == -objective;
    if (lead) independent.push_back(std::move(column));
    if (!lead) ++dependent_;
  }
  columns_.clear();
  users_.assign(users_.size(), {});
  for (Column& column : independent) add_unknown(std::move(column));
}

void AffineBlocks::isolate_unknowns(Watch& watch) {
  std::map<int, long> scales;
  for (int block = 0; block < count(blocks_); ++block) {
    const std::vector<int> rows = kept_rows(block);
    for (int i = 0; i < count(rows); ++i) {
      for (int j = 0; j <= i; ++j)
        scales.emplace_hint(scales.end(), entry(block, rows[i], rows[j]),
                            exponents(block)[rows[i]] + exponents(block)[rows[j]]);
    }
  }
  const int equations = count(scales) - count(columns_);
  if (equations < 1 || equations >= count(columns_)) return;
  // Short columns first, since they fill in least.
  std::vector<int> order(columns_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int unknown) { return columns_[unknown].size(); });
  own_slots_.resize(columns_.size());
  for (const int unknown : order) {
    watch.poll();
    // A slot of its own if it has one; else a large entry, so that the equations stay well scaled, with few users.
    std::optional<std::tuple<bool, long, int, int>> best;
    for (const auto& [slot, value] : columns_[unknown]) {
      if (const auto scale = scales.find(slot); scale != scales.end()) {
        const int users = count(users_[slot]);
        best = std::max(best, std::optional(std::tuple(users == 1, (binary_exponent(value) + scale->second + 2) >> 2,
                                                       -users, slot)));
      }
    }
    if (!best) return own_slots_.clear();
    const int slot = own_slots_[unknown] = std::get<3>(*best);
    leave_slot_to(slot, unknown);
    if (const Rational size = columns_[unknown].at(slot); size != 1) {
      for (auto& term : columns_[unknown]) term.second /= size;
    }
  }
}

bool AffineBlocks::presolve(Watch& watch) {
  for (bool again = true; again;) {
    for (const int slot : std::exchange(zero_slots_, {})) {
      watch.poll();
      if (!force_zero(slot)) return false;
    }
    const std::optional<bool> removed = remove_zero_rows();
    if (!removed) return false;
    again = *removed || remove_constant_kernel();
  }
  drop_dependent(watch);
  own_slots_.clear();
  if (!objective_is_free_) isolate_unknowns(watch);
  return true;
}

std::vector<Rational> AffineBlocks::values(const std::vector<Rational>& unknowns) const {
  std::vector<Rational> result(users_.size());
  for (const auto& [slot, value] : constant_) result[slot] = value;
  for (int k = 0; k < count(columns_); ++k) {
    for (const auto& [slot, value] : columns_[k]) result[slot] += unknowns[k] * value;
  }
  return result;
}

}  // namespace atomopt
