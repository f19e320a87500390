#include "core/io/write/result_fields.h"

#include <algorithm>
#include <map>

#include "core/io/text/text.h"

namespace stipple {

bool is_result_field(const std::string& layer, const std::string& field) {
  static const std::map<std::string, std::string_view> kFields{
      {"correlation", "r r_from r_to g lo hi"},
      {"criterion", "transect t m scale bandwidth"},
      {"events", "transect line distance off_line status weight source_id"},
      {"hotspots", "transect dist_from dist_to n weight expected z rank p_value bandwidth peak area length"},
      {"intensity", "transect line scale bandwidth distance length intensity lo hi expected z"},
      {"kfunction", "transect t r k l g excess expected fitted sd_poisson lo hi g_lo g_hi group sd_between"},
      {"lines", "n intensity"},
      {"marks", "r k_mm variogram lo hi v_lo v_hi"},
      {"nearest", "r g_nearest f_empty j g_random f_random j_random g_lo g_hi f_lo f_hi j_lo j_hi"},
      {"nodes", "degree part"},
      {"parameters", "name estimate lo hi"},
      {"pcf", "r g rho set_cov sd sd_poisson rho_sd rho_sd_lo rho_sd_hi sd_cluster lo hi group sd_between"},
      {"points", "x y transect line distance boundary"},
      {"risk", "log_risk"},
      {"study_area", "area group"},
      {"summary",
       "transect group model n n_repeats n_outside n_other n_junction n_nodes n_parts n_hotspots length area perimeter "
       "mean variance intensity t0 bw_lo bw_hi scott bandwidth trend_bw kernel correction unit per p_value p_k p_ce "
       "p_scales p_kuiper verdict spacing cv kuiper mean_dist ce_index r_max"},
  };
  const auto known = kFields.find(lower(layer));
  const std::vector<std::string> fields = split(known != kFields.end() ? known->second : "", " ");
  return std::find(fields.begin(), fields.end(), field) != fields.end();
}

}  // namespace stipple
