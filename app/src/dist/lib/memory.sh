# shellcheck shell=sh
# Sourced by bin/sqhd: sizes the heap on Linux. Java 17 reads only the limit of its own cgroup,
# while Slurm and systemd set theirs on an ancestor.

# Prints the machine's memory and this process's limit in MiB; the limit is 0 if there is none.
# $1 is the folder that holds proc/ and sys/, which is empty but for tests.
memory_sizes() {
  ROOT=$1 LC_ALL=C awk '
    function lower(bytes) {
      if (bytes ~ /^[0-9]+$/ && bytes / 1048576 < limit) limit = bytes / 1048576
    }
    # The number in a file, or the one after a key.
    function read(file, key,    line, word) {
      while ((getline line <file) > 0) {
        split(line, word)
        if (key == "") lower(word[1]); else if (word[1] == key) lower(word[2])
      }
      close(file)
    }
    # A mount shows the hierarchy from "top" down.
    function climb(path, top, mount) {
      if (top == "/") top = ""
      path = index(path "/", top "/") == 1 ? substr(path, length(top) + 1) : ""
      gsub(/\\040/, " ", mount)
      do {
        read(root mount path "/memory.max")
        read(root mount path "/memory.high")
        read(root mount path "/memory.limit_in_bytes")
        read(root mount path "/memory.stat", "hierarchical_memory_limit")
      } while (sub(/\/[^\/]*$/, "", path))
    }
    BEGIN {
      root = ENVIRON["ROOT"]
      while ((getline <(root "/proc/meminfo")) > 0) if ($1 == "MemTotal:") total = $2 / 1024
      limit = total
      while ((getline <(root "/proc/self/cgroup")) > 0) {
        path = $0
        sub(/^[^:]*:[^:]*:/, "", path)
        if ($0 ~ /^0::/) own["cgroup2"] = path
        else if ($0 ~ /^[0-9]+:([^:]*,)?memory[,:]/) own["cgroup"] = path
      }
      while ((getline <(root "/proc/self/mountinfo")) > 0) {
        type = $(NF - 2)
        if (type in own && (type == "cgroup2" || $NF ~ /(^|,)memory(,|$)/)) climb(own[type], $4, $5)
      }
      if (limit == total) {
        granted = ENVIRON["SLURM_MEM_PER_NODE"] + 0
        if (granted <= 0) granted = ENVIRON["SLURM_MEM_PER_CPU"] * ENVIRON["SLURM_CPUS_ON_NODE"]
        if (granted > 0 && granted < total) limit = granted
      }
      printf "%d %d\n", total, limit < total ? limit : 0
    }' 2>/dev/null
}

# Prints the options for a machine of $1 MiB and a limit of $2 MiB, given the user's options $3.
heap_options() {
  [ "${1:-0}" -gt 0 ] || return 0
  # Java would start with 1/64 of the machine, and fill all of that with garbage before it collects
  # any. This starts with 384 MiB; as a share, it gives way to a smaller -Xmx.
  case $3 in
    *-Xms* | *InitialHeapSize* | *InitialRAM*) ;;
    *)
      share=$(($1 > 768 ? 38400000 / $1 : 50000))
      printf ' -XX:InitialRAMPercentage=%d.%03d' $((share / 1000)) $((share % 1000))
      ;;
  esac
  [ "$2" -gt 0 ] || return 0
  case $3 in
    *-Xmx* | *MaxHeapSize* | *MaxRAM=*) ;;
    *MaxRAMPercentage* | *MaxRAMFraction*) printf ' -XX:MaxRAM=%dm' "$2" ;;
    *)
      # Code, stacks and network buffers get a fifth of the limit, and 256 MiB if that can be spared.
      reserve=$(($2 > 1280 ? $2 / 5 : $2 > 512 ? 256 : $2 / 2))
      case $3 in
        # Java refuses an -Xmx below the user's -Xms, but raises a maximum that is only implied.
        *-Xms* | *InitialHeapSize*) printf ' -XX:MaxRAM=%dm' $((($2 - reserve) * 5 / 4)) ;;
        *) printf ' -Xmx%dm' $(($2 - reserve)) ;;
      esac
      ;;
  esac
}

# Prints the options that put large arrays straight among the old objects: they mostly live long, and
# copying them stops every thread. They cannot use the nursery then, so it must be a small share of
# the heap. The arguments are those of heap_options.
array_options() {
  [ "${1:-0}" -ge 4096 ] && { [ "$2" -eq 0 ] || [ "$2" -ge 4096 ]; } || return 0
  case $3 in
    *-Xm[xn]* | *MaxHeapSize* | *MaxRAM* | *NewSize* | *NewRatio* | *Pretenure* | *+Use*GC*) ;;
    *) printf ' -XX:PretenureSizeThreshold=8m -XX:NewRatio=30' ;;
  esac
}

# Prints the option for huge pages, which speed up large fields, if Linux gives them on request.
# Elsewhere Java would warn or refuse. $1 is as for memory_sizes, and $2 is the user's options.
page_options() {
  case $2 in *HugePages* | *LargePages*) return 0 ;; esac
  { read -r mode <"$1/sys/kernel/mm/transparent_hugepage/enabled"; } 2>/dev/null || return 0
  case $mode in *'[madvise]'*) printf ' -XX:+UseTransparentHugePages' ;; esac
}
