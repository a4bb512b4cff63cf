// Makes a library fail as it is loaded, for as long as a file in the working folder says so.
#include <unistd.h>

#include <cstdlib>

[[gnu::constructor]] static void fail() {
  if (access("crash", F_OK) == 0) {
    std::abort();
  }
  while (access("hang", F_OK) == 0) {
    pause();
  }
}
