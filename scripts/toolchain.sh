# shellcheck shell=bash
# Finds Rust. Sourced by the other scripts, which it also moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
PATH=$PATH:$HOME/.cargo/bin:/usr/sbin
readonly wasm_target=wasm32-unknown-unknown

# Prints the folder of a compiler that has the WebAssembly target, looking where build.rs does.
wasm_toolchain() {
  local rustc
  for rustc in "$(command -v rustc)" /usr/bin/rustc; do
    if [[ -x $rustc && -d $("$rustc" --print target-libdir --target "$wasm_target" 2>/dev/null) ]]; then
      dirname "$rustc"
      return
    fi
  done
  return 1
}
