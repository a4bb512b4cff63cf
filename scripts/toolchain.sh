# shellcheck shell=bash
# Finds Rust. Sourced by the other scripts, which it also moves to the project's root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
PATH=$PATH:$HOME/.cargo/bin:/usr/sbin
readonly wasm_target=wasm32-unknown-unknown
# shellcheck disable=SC2034
readonly other_targets=(x86_64-pc-windows-gnu aarch64-apple-darwin)

# has_target RUSTC TARGET
has_target() { [[ -d $("$1" --print target-libdir --target "$2" 2>/dev/null) ]]; }

# Prints the folder of a compiler that has the WebAssembly target, looking where build.rs does.
wasm_toolchain() {
  local rustc
  for rustc in "$(command -v rustc)" /usr/bin/rustc; do
    if has_target "$rustc" "$wasm_target"; then
      dirname "$rustc"
      return
    fi
  done
  return 1
}
