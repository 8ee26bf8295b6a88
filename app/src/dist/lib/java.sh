# shellcheck shell=sh
# Sourced by the launchers: sets $java, and says what is wrong with it in plain words.

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 1
}

if [ -n "${JAVA_HOME:-}" ]; then
  java=$JAVA_HOME/bin/java
  [ -x "$java" ] ||
    fail "JAVA_HOME is $JAVA_HOME, which has no bin/java. Point it at Java 17 or later, or unset it."
else
  java=$(command -v java) ||
    fail "sqhd needs Java 17 or later, and found none. Install it (on Debian or Ubuntu: apt install default-jdk), or set JAVA_HOME."
fi

# Runs a command without the options that Java takes from the environment.
plainly() (
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  exec "$@"
)

# Starts a JVM, so the launchers call it only when they meet a Java for the first time.
require_java_17() {
  version=$(plainly "$java" -version 2>&1 | sed -n 's/^[^"]* version "\([0-9][^"]*\)".*/\1/p' | head -n 1)
  [ -n "$version" ] || fail "$java does not work. Install Java 17 or later, or set JAVA_HOME."
  [ "${version%%[!0-9]*}" -ge 17 ] ||
    fail "sqhd needs Java 17 or later, but $java is version $version. Install a newer one, or set JAVA_HOME."
}

# Ends the script on a signal in a way that runs its EXIT trap.
exit_on_signals() {
  trap 'exit 129' HUP
  trap 'exit 130' INT
  trap 'exit 143' TERM
}

# In the C locale, and in one that is not installed, Java cannot open a path outside ASCII.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968) export LC_ALL=C.UTF-8 ;;
esac
