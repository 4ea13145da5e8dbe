#pragma once

namespace xsparql::cli {

// Makes all threads share one heap, which gets huge pages. Call it before any thread starts. It
// does not suit a server, whose runs would wait for each other's allocations.
void share_one_heap();

}  // namespace xsparql::cli
