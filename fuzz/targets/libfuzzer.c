/* The entry points for libFuzzer. FUZZ_TARGET names the target. */
#include <stdlib.h>

#include "fuzz/targets/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool chosen;
    const char *name = chosen ? NULL : getenv("FUZZ_TARGET");
    chosen = chosen || (name && fuzz_choose(name));
    fuzz_require(chosen, "FUZZ_TARGET names a target");
    fuzz_run((struct span){data, size});
    return 0;
}
