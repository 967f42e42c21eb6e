#include "kspace/long_range.h"

#include <optional>
#include <utility>

#include "host/hybrid.h"

namespace LAMMPS_NS::SOG2D {

void LongRange::take_on(const sog2d::Request &asked, const Task &task, const Activity &activity)
{
  task_ = task;
  // An error to suit faint charges would be out of reach for those that a reserve is made for.
  if (task_.stock_tuning)
    task_.stock_tuning->expects_ions = activity.may_insert_atoms() || is_hybrid(*force) ||
                                       reserve_for(activity) != sog2d::Reserve::NONE;
  sog2d::Request request = asked;
  request.error = stock_accuracy_.tightened(asked, task_.stock_tuning, styles(), task.square_of);
  if (!supervisor_) supervisor_ = std::make_unique<sog2d::Supervisor>(request, decomposition_);
  if (std::exchange(asked_, asked) == asked) supervisor_->allow_error(request.error);
  supervisor_->change_request(request);
}

bool LongRange::is_splitting_copied() const
{
  return styles().is_ewald() && (task_.splitting_is_copied || !styles().can_follow_g_ewald());
}

sog2d::Reserve LongRange::reserve_for(const Activity &activity) const
{
  // Whether a hybrid leaves out pairs shows only once their types have charges, and stock
  // sub-styles have taken their g_ewald before then.
  const bool may_be_held = is_hybrid(*force);
  const bool is_held = task_.is_partial || is_splitting_copied() ||
                       (styles().is_ewald() && (may_be_held || activity.may_insert_unannounced()));
  if (activity.may_insert_atoms() && (is_held || may_be_held)) return sog2d::Reserve::AMPLE;
  return is_held ? sog2d::Reserve::LIQUID : sog2d::Reserve::NONE;
}

sog2d::Situation LongRange::situation(const Activity &activity, sog2d::Moment moment,
                                      bool splitting_is_copied) const
{
  sog2d::Situation now = activity.situation(moment);
  now.splitting_is_copied = splitting_is_copied;
  now.reserve = reserve_;
  now.may_coarsen = !stock_accuracy_.is_bound();
  return now;
}

bool LongRange::plan_for_run(const Activity &activity)
{
  reserve_ = reserve_for(activity);
  const std::optional<sog2d::News> news =
      supervisor_->review(sites_.charges(), situation(activity, sog2d::Moment::START, false));
  // The stock pair style's own error is no news to an input that is held to what it had.
  const double stock_precision = is_tightened() ? 0 : styles().stock_precision();
  if (news) log_.plan_for_run(*supervisor_, sites_.charges(), units(), stock_precision);
  if (news && news->broke_reliance) log_.warn_of_new_splitting();
  publish_splitting();
  return news.has_value();
}

bool LongRange::share_plan(MPI_Comm replicas, const Activity &activity)
{
  const std::optional<sog2d::News> news = supervisor_->review_with(
      replicas, sites_.charges(), situation(activity, sog2d::Moment::START, false));
  if (news) announce(*news);
  return news.has_value();
}

bool LongRange::review(const Activity &activity, sog2d::Moment moment)
{
  if (moment == sog2d::Moment::START) reserve_ = reserve_for(activity);
  const std::optional<sog2d::News> news =
      supervisor_->review(sites_.charges(), situation(activity, moment, is_splitting_copied()));
  if (!news) return false;
  const double old_g_ewald = g_ewald_.shown();
  announce(*news);
  if (styles().is_ewald() && g_ewald_.shown() != old_g_ewald) styles().follow_g_ewald();
  return true;
}

void LongRange::announce(const sog2d::News &news)
{
  log_.plan_during_run(*supervisor_, news.cause);
  if (news.broke_reliance) log_.warn_of_new_splitting();
  publish_splitting();
}

void LongRange::publish_splitting()
{
  // Stock code that adds its own erfc term finds, with the u-series, one that has died away.
  const sog2d::Splitting &splitting = supervisor_->engine().plan().splitting;
  g_ewald_.show(splitting.ewald_alpha > 0 ? splitting.ewald_alpha : 1000 / splitting.cutoff);
}

void LongRange::publish_any_splitting()
{
  if (g_ewald_.shown() == 0) g_ewald_.show(3 / supervisor_->request().cutoff);
}

}  // namespace LAMMPS_NS::SOG2D
