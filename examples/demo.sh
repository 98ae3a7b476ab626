#!/bin/sh
# Runs the bank under the agent, verifies its trail, and shows verify catch a changed digit.
# Needs a JDK and Maven. What it writes is in examples/target/demo.
set -eu
CDPATH='' cd "$(dirname "$0")/.."

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
agent=agent/target/auditknot.jar
bank=examples/target/bank.jar
work=examples/target/demo

step() { printf '\n== %s\n' "$1"; }
run() {
  printf '$ java %s\n' "$*"
  "$java" "$@"
}

if [ ! -f $agent ] || [ ! -f $bank ]; then
  step "Build"
  mvn --batch-mode --quiet package -Dmaven.test.skip=true -pl agent,examples -am
fi
rm -rf $work
mkdir -p $work

step "Run the bank with one more flag"
run -javaagent:$agent=dir=$work/audit -jar $bank

step "Its records"
grep -h '"action":"account\.' $work/audit/*/0*.jsonl

step "Verify the trail"
run -jar $agent verify $work/audit

step "In a copy, turn the transfer of 250 into one of 950"
cp -R $work/audit $work/tampered
for segment in "$work"/tampered/*/0*.jsonl; do
  sed 's/"amount":250/"amount":950/' "$segment" >$work/edited
  mv $work/edited "$segment"
done
status=0
run -jar $agent verify $work/tampered || status=$?

if [ $status -ne 1 ]; then
  echo "demo.sh: verify should have found the change (exit status 1), but exited with $status" >&2
  exit 1
fi
step "verify caught the change, and exited with status 1"
