// The blocks that a context reuses must hide nothing from the simulator.
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

using detail::Buffer;

class KernelMemory : public KernelTest {
protected:
    void SetUp() override {
        if (!is_simulated()) GTEST_SKIP() << "on a GPU, compute-sanitizer does this";
        GTEST_FLAG_SET(death_test_style, "threadsafe");
    }
};
GPUTSP_ON_CUDA(KernelMemory);

TEST_P(KernelMemory, AReusedBlockEndsWhereItsBufferDoesAndHasNothingOfTheLast) {
    with_backend([](detail::ComputeBackend& backend) {
        detail::Memory& memory = backend.memory();
        const Route sevens(60, 7);
        int* const block = Buffer<int>::upload(memory, sevens).data();
        EXPECT_DEATH(memory.copy_in(block, sevens.data(), sizeof(int)), "out of bounds or freed");
        const Buffer<int> shorter(memory, 50);
        ASSERT_EQ(shorter.data(), block);
        EXPECT_THAT(shorter.download(), testing::Each(testing::Ne(7)));
        EXPECT_DEATH(memory.copy_in(block, sevens.data(), 51 * sizeof(int)), "out of bounds");
    });
}

}  // namespace
}  // namespace gputsp::test
