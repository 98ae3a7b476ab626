#!/bin/sh
# Starts the shop under the agent on 127.0.0.1:8080, or on SERVER_PORT. Needs a JDK and Maven.
set -eu
CDPATH='' cd "$(dirname "$0")"

agent=../../agent/target/auditknot.jar
if [ ! -f $agent ] || [ ! -f target/shop.jar ]; then
  (cd ../.. && mvn --batch-mode --quiet package -Dmaven.test.skip=true -pl agent,examples/shop -am)
fi
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" \
  -javaagent:$agent=config=auditknot.properties -jar target/shop.jar
