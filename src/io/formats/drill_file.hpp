// An Excellon program, taken apart so that its cuts can be put in any order.
#pragma once

#include <string>
#include <vector>

namespace gputsp::io {

struct DrillFile {
    /// A hole, a row of repeated holes, a slot, or a routed path.
    struct Cut {
        int tool;
        /// They begin at a position with both coordinates, spelt as the file spelt them.
        std::string lines;
        bool is_routed = false;
    };

    std::string head;                     ///< All that sets up the machine for the cuts.
    std::vector<std::string> tool_lines;  ///< Each takes its tool.
    std::vector<Cut> cuts;
    std::string tail;  ///< All after the last cut.
};

}  // namespace gputsp::io
