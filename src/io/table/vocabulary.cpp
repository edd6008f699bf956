#include "io/table/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// Words that say nothing by themselves.
constexpr std::string_view kQualifiers =
    "of in per the de total max min avg mean average est estimated daily annual house home post "
    "code travel drive driving road order stop customer start end s h m g t l eur usd";

std::string_view spellings_of(Meaning meaning) {
    switch (meaning) {
        case Meaning::x:
            return "x easting xcoord xpos posx";
        case Meaning::y:
            return "y northing ycoord ypos posy";
        case Meaning::latitude:
            return "lat latitude";
        case Meaning::longitude:
            return "lon lng long longitude";
        case Meaning::place:
            return "location coordinates coordinate coords coord position pos point geometry geom "
                   "wkt "
                   "gps geo geolocation geopoint place loc xy latlon latlng latlong lonlat lnglat "
                   "longlat koordinaten coordonn\u00E9es coordenadas";
        case Meaning::hemisphere:
            return "ns ew hemisphere hemi hem ref n s e w";
        case Meaning::link_start:
            return "from source origin src tail von";
        case Meaning::link_end:
            return "to target destination dest dst head nach";
        case Meaning::remark:
            return "remark remarks note notes comment comments description";
        case Meaning::one_way:
            return "oneway one_way directed bidirectional";
        case Meaning::address:
            return "address addr street postcode postal postalcode zip zipcode housenumber plz "
                   "adresse hausnummer strasse stra\u00DFe postleitzahl rue calle";
        case Meaning::constraint:
            return "demand load weight kg volume quantity qty pallets parcels packages capacity "
                   "earliest latest ready due deadline window tw service duration minutes mins "
                   "priority prize profit";
        case Meaning::window:
            return "earliest latest ready due deadline window windows timewindow tw open opens "
                   "opening "
                   "close closes closing after before until appointment";
        case Meaning::sure_window:
            return "window windows timewindow timeslot tw before after";
        case Meaning::appointment:
            return "deliver delivery arrive appointment slot";
        case Meaning::part_of_day:
            return "am pm morning noon afternoon evening";
        case Meaning::load:
            return "demand demands load loads";
        case Meaning::bound:
            return "start end begin begins from to by";
        case Meaning::occasion:
            return "time times date day hour hours at no not later than delivery deliver pickup "
                   "arrival arrive departure visit service";
        case Meaning::elapsed:
            return "service duration elapsed timestamp created updated ordered recorded logged";
        case Meaning::service:
            return "service duration dwell unload unloading loading hours minutes mins";
        case Meaning::precedence:
            return "precedence predecessor predecessors successor successors";
        case Meaning::pickup:
            return "pickup pickups collection collections backhaul";
        case Meaning::skill:
            return "skill skills";
        case Meaning::capacity:
            return "capacity";
        case Meaning::short_time:
            return "min mins minute minutes sec secs second seconds s";
        case Meaning::logistics:
            return "depot depots warehouse hub vehicle vehicles fleet salesmen capacity capacities "
                   "demand demands window windows tw shipments pickups precedence skills";
        case Meaning::travel_time:
            return "duration durations time seconds secs sec minutes mins min hours";
        case Meaning::quantity:
            return "id number no nr num count amount km miles distance dist time hours seconds "
                   "cost "
                   "price revenue sales population pop year month age phone floors units visits "
                   "rating score elevation altitude anzahl menge gewicht";
        case Meaning::total:
            return "total totals sum subtotal grand summe gesamt gesamtsumme gesamtergebnis somme "
                   "totale totaal suma";
    }
    return {};
}

template <class Predicate>
std::vector<int> columns_where(const Names& names, const Predicate& is_wanted) {
    std::vector<int> columns;
    for (int column = 0; column < std::ssize(names); ++column) {
        if (is_wanted(names[column])) columns.push_back(column);
    }
    return columns;
}

}  // namespace

bool is_among(std::string_view word, std::string_view spellings) {
    for (std::string_view own; !(own = take_word(spellings)).empty();) {
        if (own == word) return true;
    }
    return false;
}

Names words_of(std::string_view name) {
    Names words(1);
    const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool is_upper = name[i] >= 'A' && name[i] <= 'Z';
        const bool is_letter = is_upper || is_lower(name[i]) || (name[i] & 0x80) != 0;
        if (!is_letter || (is_upper && i > 0 && is_lower(name[i - 1]))) words.emplace_back();
        if (is_letter) words.back() += to_lower(name.substr(i, 1));
    }
    std::erase(words, "");
    return words;
}

bool is_called(std::string_view name, Meaning meaning) {
    return is_among(to_lower(trim(name)), spellings_of(meaning));
}

bool mentions(std::string_view name, Meaning meaning) {
    return std::ranges::any_of(words_of(name), [&](const std::string& word) {
        return is_among(word, spellings_of(meaning));
    });
}

bool means_only(std::string_view name, std::initializer_list<Meaning> meanings) {
    bool has_meaning = false;
    for (const std::string& word : words_of(name)) {
        const bool is_meant = std::ranges::any_of(
            meanings, [&](Meaning meaning) { return is_among(word, spellings_of(meaning)); });
        if (!is_meant && !is_among(word, kQualifiers)) return false;
        has_meaning |= is_meant;
    }
    return has_meaning;
}

bool is_unit(std::string_view cell) {
    if (cell.starts_with('(') || cell.starts_with('[')) cell = cell.substr(1, cell.size() - 2);
    constexpr std::array kUnits{"",   "-",  "\u00B0", "deg", "degrees", "\u00B5m", "um",
                                "mm", "cm", "m",      "km",  "mil",     "in",      "inch",
                                "ft", "mi", "px",     "s",   "min",     "h",       "g",
                                "kg", "t",  "l",      "%"};
    return std::ranges::count(kUnits, to_lower(trim(cell))) > 0;
}

std::vector<int> columns_named(const Names& names, Meaning meaning, bool by_word) {
    std::vector<int> exact =
        columns_where(names, [&](const std::string& name) { return is_called(name, meaning); });
    if (!exact.empty() || !by_word) return exact;
    return columns_where(names, [&](const std::string& name) { return mentions(name, meaning); });
}

std::vector<int> columns_called(const Names& names, std::string_view name) {
    const std::string wanted = to_lower(trim(name));
    return columns_where(names,
                         [&](const std::string& own) { return to_lower(trim(own)) == wanted; });
}

}  // namespace gputsp::io
