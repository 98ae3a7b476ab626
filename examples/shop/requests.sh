#!/bin/sh
# Sends a few requests to the shop that run.sh has started, and shows their records. Needs curl.
set -eu
CDPATH='' cd "$(dirname "$0")"

cookies=$(mktemp)
trap 'rm -f "$cookies"' EXIT
visit=visit-$(date +%s)-$$

send() {
  printf '%-48s' "$1"
  method=$2 path=$3
  shift 3
  curl --silent --show-error --noproxy '*' --output /dev/null --write-out '%{http_code}\n' \
    --cookie "$cookies" --cookie-jar "$cookies" -H 'X-Tenant-Id: acme' -H "X-Request-Id: $visit" \
    -X "$method" "$@" "http://127.0.0.1:${SERVER_PORT:-8080}$path"
}

send "Alice mistypes her password" POST /login -d 'username=alice&password=wrong'
send "She logs in" POST /login -d 'username=alice&password=alice-password'
send "She places an order" PUT "/orders/o-$$?quantity=3"
send "She reads it, which leaves no record" GET "/orders/o-$$"
send "She places it again, and the commit fails" PUT "/orders/o-$$?quantity=3"
send "She may not cancel it" DELETE "/orders/o-$$"
send "She logs out" POST /logout

# A request's own record follows its response.
sleep 1
echo
"${JAVA_HOME:+$JAVA_HOME/bin/}java" -jar ../../agent/target/auditknot.jar \
  query "${AUDITKNOT_DIR:-target/audit}" --correlation-id "$visit" "$@"
