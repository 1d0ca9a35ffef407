// Kept apart so that a change elsewhere in the C++ recompiles only these few lines.
#if __has_include("source_digest.h")
#include "source_digest.h"
#else
#define SOURCE_DIGEST "unknown"
#endif

const char* source_digest() { return SOURCE_DIGEST; }
