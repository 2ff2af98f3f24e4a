# Sourced by the other scripts: moves to the checkout's root and defines the set-up steps.
# Each step says what it is about to install and skips what is there.
#
#   . scripts/setup.sh
#   need_site_tools       # Rust for WebAssembly, wasm-bindgen, Trunk, the npm packages
#   need_browsers         # Chromium, ChromeDriver, Firefox
#   need_webkit           # WebKitGTK and its driver, on Debian
#   need_lammps           # lmp and mpirun
#   need_python           # $CACHE/python/bin/python, with SciPy, pandas, Matplotlib and ASE
#   need_wasm_rust; for_wasm cargo check --target "$WASM" --all-features
#
# Tools live in ${XDG_CACHE_HOME:-~/.cache}/cellsort, so that a second clone reuses them.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/cellsort
export PATH=$CACHE/bin:$PWD/node_modules/.bin:$PATH

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

# Prints the comment at the top of the running script, and stops.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "scripts/$(basename "$0")" >&2
  exit 2
}

is_debian() { has apt-get && grep -qx ID=debian /etc/os-release; }

apt_install() {
  local package missing=() sudo=
  for package; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "Installing Debian packages: ${missing[*]}"
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Runs a command with the compiler and the target folder for WebAssembly.
for_wasm() (
  export CARGO_TARGET_DIR=$PWD/target/wasm
  if [ "$WASM_RUST" = debian ]; then
    mkdir -p "$CACHE/debian-rust"
    for tool in cargo cargo-clippy clippy-driver rustc rustdoc; do
      [ -e "$CACHE/debian-rust/$tool" ] || ln -sf "/usr/bin/$tool" "$CACHE/debian-rust/$tool"
    done
    [ -e "$CACHE/debian-rust/rust-lld" ] || ln -sf /usr/bin/wasm-ld-22 "$CACHE/debian-rust/rust-lld"
    export PATH=$CACHE/debian-rust:$PATH
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=--sysroot=$CACHE/sysroot
  fi
  "$@"
)

# Debian ships the standard library for WebAssembly only as source.
build_sysroot() {
  local crate lib=$CACHE/sysroot/lib/rustlib/$WASM/lib
  say "Building Rust's standard library for WebAssembly in $CACHE/sysroot"
  crate=$(mktemp -d)
  (
    cd "$crate"
    export PATH=/usr/bin:$PATH CARGO_TARGET_DIR=target
    cargo init --quiet --lib --name empty --vcs none
    # Its own dependencies end up in a release, which must not tell the builder's folders.
    local flags=(-Zforce-unstable-if-unmarked -Cembed-bitcode=yes "--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=/cargo")
    RUSTC_BOOTSTRAP=1 CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
      cargo build --quiet --release --target $WASM -Zbuild-std=std,panic_abort,panic_unwind,test,proc_macro
    rm target/$WASM/release/deps/{libempty*,*.d}
  )
  rm -rf "$CACHE/sysroot"
  mkdir -p "$(dirname "$lib")"
  mv "$crate/target/$WASM/release/deps" "$lib"
  rm -rf "$crate"
}

# Whether the cached standard library exists and was made by Debian's present compiler.
sysroot_works() {
  /usr/bin/rustc --sysroot "$CACHE/sysroot" --target $WASM --crate-type lib --emit metadata -o - - \
    </dev/null >/dev/null 2>&1
}

need_wasm_rust() {
  has cargo || fail "Rust is missing. Install it from https://rustup.rs and run this again."
  WASM_RUST=default
  [ ! -d "$(rustc --print target-libdir --target $WASM)" ] || return 0
  if [ ! -d "$CACHE/sysroot" ] && has rustup; then
    say "Adding Rust's $WASM target"
    if rustup target add $WASM; then return; fi
    say "rustup could not add it; falling back on Debian's compiler"
  fi
  is_debian || fail "Rust has no $WASM target. Add it with: rustup target add $WASM"
  WASM_RUST=debian
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  sysroot_works || build_sysroot
}

need_wasm_bindgen() {
  local version
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $version" ] || return 0
  say "Compiling wasm-bindgen $version into $CACHE/bin (once; a few minutes)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 cargo install --quiet --force --root "$CACHE" "wasm-bindgen-cli@$version"
  hash -r
}

need_trunk() {
  ! trunk --version 2>/dev/null | grep -Eq '^trunk (0\.2[1-9]|0\.[3-9][0-9]|[1-9])' || return 0
  say "Compiling Trunk $TRUNK_VERSION into $CACHE/bin (once; a few minutes)"
  CARGO_PROFILE_DEV_DEBUG=0 cargo install --quiet --force --debug --locked --root "$CACHE" "trunk@$TRUNK_VERSION"
  hash -r
}

need_npm_packages() {
  has npm || fail "Node.js is missing. Install version 20.19 or later from https://nodejs.org and run this again."
  ! cmp -s package-lock.json node_modules/.installed-lock.json || return 0
  say "Installing the npm packages into node_modules"
  npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2
  cp package-lock.json node_modules/.installed-lock.json
}

need_site_tools() {
  need_npm_packages
  need_wasm_rust
  need_wasm_bindgen
  need_trunk
  cargo fetch --quiet --locked # Trunk runs offline, so that it never fetches a tool of its own.
}

# Exports the variable named by $1, unless it is set, as the first program found among the rest.
find_program() {
  local variable=$1 name path
  shift
  [ -z "${!variable:-}" ] || return 0
  for name; do
    if path=$(command -v "$name"); then
      export "$variable=$path"
      return
    fi
  done
  return 1
}

find_browsers() {
  find_program CHROMIUM google-chrome chromium chromium-browser \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome" &&
    find_program CHROMEDRIVER chromedriver &&
    find_program FIREFOX firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox
}

need_browsers() {
  if find_browsers; then return; fi
  if is_debian; then apt_install chromium chromium-driver firefox-esr; fi
  find_browsers || fail "The tests need Chromium or Chrome, ChromeDriver and Firefox.
Install them, or name them in CHROMIUM, CHROMEDRIVER and FIREFOX."
}

# Safari's engine. Where it cannot be had, its tests are skipped, and say so.
need_webkit() {
  if is_debian; then apt_install webkit2gtk-driver xvfb xauth; fi
}

need_lammps() {
  if has lmp && has mpirun; then return; fi
  is_debian || fail "This needs LAMMPS, built with MPI: put lmp and mpirun on PATH."
  apt_install lammps openmpi-bin
}

need_python() {
  ! "$CACHE/python/bin/python" -c 'import ase, matplotlib, pandas, scipy, skimage' 2>/dev/null || return 0
  python3 -c 'import ensurepip' 2>/dev/null || { is_debian && apt_install python3-venv; } ||
    fail "This needs Python 3.10 or later, with venv."
  say "Installing SciPy, pandas, Matplotlib, ASE and scikit-image into $CACHE/python"
  python3 -m venv "$CACHE/python"
  "$CACHE/python/bin/pip" install --quiet --no-compile numpy scipy pandas matplotlib ase scikit-image
}
