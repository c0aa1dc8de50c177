# What the scripts in this folder share.
# shellcheck shell=bash

set -euo pipefail
shopt -s inherit_errexit

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Debian's compiler, which is used for the targets that rustup could not add.
SYSTEM_RUSTC=${SYSTEM_RUSTC:-/usr/bin/rustc}

fail() {
  echo "error: $*" >&2
  exit 1
}

install_packages() {
  dpkg --status "$@" &>/dev/null && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-remove --no-install-recommends "$@" >/dev/null
}

# has_target RUSTC TARGET
has_target() {
  local folder
  folder=$("$1" --print target-libdir --target "$2" 2>/dev/null) && compgen -G "$folder/libcore-*.rlib" >/dev/null
}

# rustup has no library for MSP430, but cargo can build one from the sources.
can_build_core() {
  [[ $1 == msp430-* && -d $(rustc --print sysroot)/lib/rustlib/src/rust/library/core ]]
}

# expect_line PATTERN COMMAND...: the command succeeds, and a whole line of its output matches.
expect_line() {
  local output
  output=$("${@:2}")
  grep -Ex -e "$1" <<<"$output" || fail "'${*:2}' printed no line like '$1', but:"$'\n'"$output"
}

# expect_failure TEXT COMMAND...: the command fails, and says so in these words.
expect_failure() {
  local output
  if output=$("${@:2}" 2>&1); then
    fail "'${*:2}' should have failed"
  fi
  grep -F -e "$1" <<<"$output" || fail "'${*:2}' failed for another reason:"$'\n'"$output"
}
