#pragma once

#include <array>
#include <cmath>

namespace gputsp::detail {

/// What a piece of a route adds up to. A route's segment is the sum of its pieces', so one
/// evaluation serves every move and every limit.
struct Segment {
    double length = 0;
    double load = 0;
    double duration = 0;

    friend Segment operator+(const Segment& a, const Segment& b) {
        return {a.length + b.length, a.load + b.load, a.duration + b.duration};
    }
    friend Segment operator-(const Segment& a, const Segment& b) {
        return {a.length - b.length, a.load - b.load, a.duration - b.duration};
    }
    friend Segment operator*(const Segment& a, double factor) {
        return {a.length * factor, a.load * factor, a.duration * factor};
    }
    Segment& operator+=(const Segment& other) { return *this = *this + other; }

    [[nodiscard]] bool is_within(const Segment& limit) const {
        return length <= limit.length && load <= limit.load && duration <= limit.duration;
    }
};

/// One of a segment's sums, and what messages call it and its limit.
struct Measure {
    double Segment::* of;
    const char* name;
    const char* limit_name;
};

inline constexpr std::array<Measure, 3> kMeasures{
    {{&Segment::load, "load", "capacity"},
     {&Segment::length, "length", "maximum length"},
     {&Segment::duration, "duration", "maximum duration"}}};

/// A limit times this still holds, so that 0.1 and 0.2 fit into 0.3.
inline constexpr double kLeeway = 1 + 1e-9;

}  // namespace gputsp::detail
