// A broken cycle must never reach a caller's array on the device as a result.
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

class KernelResident : public KernelTest {
protected:
    /// What becomes of these cycles through two problems of four points.
    static std::string outcome_of(const Route& cycles, const Shape& shape = {}) {
        // The problems' own order crosses itself, so any sound cycle here takes its place.
        const std::vector<float> points{0, 0, 9, 9, 0, 9, 9, 0, 0, 0, 9, 9, 0, 9, 9, 0};
        const auto device = detail::make_cuda_backend({});
        try {
            device->use([&](detail::ComputeBackend& backend) {
                detail::Memory& memory = backend.memory();
                const auto given = detail::Buffer<float>::upload(memory, points);
                const auto resident = device->reside(
                    {.points = given.data(), .count = 2, .sizes = 4, .shape = shape}, true);
                std::ignore = resident->gather();
                resident->write(detail::Buffer<int>::upload(memory, cycles).data(),
                                detail::Buffer<int>(memory, 8).data(), nullptr);
            });
        } catch (const Error& fault) {
            return fault.what();
        }
        return "written";
    }
};
GPUTSP_ON_CUDA(KernelResident);

TEST_P(KernelResident, ACycleThatIsNoPermutationIsAnInternalFault) {
    const auto names = [](const char* problem) {
        return testing::AllOf(testing::HasSubstr("internal fault"), testing::HasSubstr(problem));
    };
    EXPECT_EQ(outcome_of({0, 2, 1, 3, 4, 6, 5, 7}), "written");
    EXPECT_THAT(outcome_of({0, 2, 1, 3, 4, 6, 6, 7}), names("problem 1"));
    EXPECT_THAT(outcome_of({0, 2, 1, 7, 4, 6, 5, 3}), names("problem 0"));
    for (const int wild : {-1, 8, INT32_MAX, INT32_MIN})
        EXPECT_THAT(outcome_of({0, 2, 1, 3, 4, 6, 5, wild}), names("problem 1"));
}

/// Each cycle is the start, two stops, the end and the free end.
TEST_P(KernelResident, APathThatHasLostAnEndIsAnInternalFault) {
    const Shape shape{.open = true, .start = 0, .end = 3};
    EXPECT_EQ(outcome_of({0, 2, 1, 3, 4, 5, 7, 6, 8, 9}, shape), "written");
    EXPECT_THAT(outcome_of({0, 2, 1, 3, 4, 5, 8, 6, 7, 9}, shape), testing::HasSubstr("problem 1"));
    EXPECT_THAT(outcome_of({2, 0, 3, 1, 4, 5, 7, 6, 8, 9}, shape), testing::HasSubstr("problem 0"));
}

}  // namespace
}  // namespace gputsp::test
