#!/usr/bin/env bash
# Runs a stage in a Hadoop task. If the stage fails, its last words go to the
# folder $sunder_reports, because Hadoop tells the client only the exit status.
# shellcheck disable=SC2154 # streaming puts the job's properties in the environment
log=$(mktemp "${TMPDIR:-.}/stderr.XXXXXX") || exit
trap 'rm -f "$log"' EXIT
exec 3>&1
PATH=$PWD:$PATH GOMEMLIMIT=$sunder_heap "$@" 2>&1 >&3 3>&- | tee "$log" >&2
status=${PIPESTATUS[0]}
((status == 0)) && exit

report() {
  echo "$status"
  grep -v '^reporter:' "$log" | tail -n 200 | cut -c 1-2000
}
target=$sunder_reports/$mapreduce_task_attempt_id
if [[ $target == /* ]]; then
  report >"$target"
else
  # The container's class path and tokens reach any file system that the job can.
  report | "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xmx128m org.apache.hadoop.fs.FsShell -conf job.xml -put - "$target" >/dev/null 2>&1
fi
exit "$status"
