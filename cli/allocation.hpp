#pragma once

namespace xsparql::cli {

// The heap starts with huge pages, and gives little back. Call one of these before any thread
// starts.

// Makes all threads share it.
void suit_heap_to_one_run();
// Undoes that start. What a server's run has freed must not count against the next one.
void suit_heap_to_server();

}  // namespace xsparql::cli
