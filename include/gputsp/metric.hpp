#pragma once

namespace gputsp {

/// How the distance between two stops is measured. The TSPLIB metrics give whole numbers.
enum class Metric {
    euclidean,     ///< The straight line, unrounded.
    haversine,     ///< Great-circle kilometres; x is the longitude and y the latitude, in degrees.
    tsplib_euc,    ///< EUC_2D and EUC_3D: the straight line, rounded to the nearest.
    tsplib_ceil,   ///< CEIL_2D: the straight line, rounded up.
    tsplib_man,    ///< MAN_2D and MAN_3D: the sum over the axes, rounded.
    tsplib_max,    ///< MAX_2D and MAX_3D: the longest axis, rounded.
    tsplib_att,    ///< The pseudo-Euclidean ATT.
    tsplib_geo,    ///< GEO, in kilometres; longitude x and latitude y as degrees.minutes.
    tsplib_geom,   ///< GEOM, in metres; longitude x and latitude y in degrees.
    matrix,        ///< Distances given one by one; see `Problem::from_matrix`.
    manhattan,     ///< The sum over the axes, unrounded.
    chebyshev,     ///< The longest axis, unrounded: for a machine whose axes move at once.
    tsplib_floor,  ///< LKH's FLOOR_2D and FLOOR_3D: the straight line, rounded down.
    dimacs,        ///< The straight line, cut to one decimal, as in benchmarks with time windows.
};

}  // namespace gputsp
