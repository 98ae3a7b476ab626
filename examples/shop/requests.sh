#!/bin/sh
# Sends a few requests to the shop that run.sh has started, and shows what it recorded. Needs curl.
set -eu
CDPATH='' cd "$(dirname "$0")"

cookies=$(mktemp) answer=$(mktemp)
trap 'rm -f "$cookies" "$answer"' EXIT
visit=visit-$(date +%s)-$$

send() {
  printf '%-48s' "$1"
  method=$2 path=$3
  shift 3
  curl --silent --show-error --noproxy '*' --output "$answer" --write-out '%{http_code}\n' \
    --cookie "$cookies" --cookie-jar "$cookies" -H 'X-Tenant-Id: acme' -H "X-Request-Id: $visit" \
    -X "$method" "$@" "http://127.0.0.1:${SERVER_PORT:-8080}$path"
}

auditknot() {
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" -jar ../../agent/target/auditknot.jar "$@"
}

order=/orders/o-$$
send "Alice mistypes her password" POST /login -d 'username=alice&password=wrong'
send "She logs in" POST /login -d 'username=alice&password=alice-password'
send "She places an order" PUT "$order?quantity=3"
id=$(sed 's/.*"id":\([0-9]*\).*/\1/' "$answer")
send "She places it again, and the commit fails" PUT "$order?quantity=3"
send "She asks for more than there is" PATCH "$order?quantity=500"
send "She may not cancel it" DELETE "$order"
send "She logs out" POST /logout
send "Maria logs in" POST /login -d 'username=maria&password=maria-password'
send "She changes the quantity" PATCH "$order?quantity=5"
send "She ships all orders with one statement" POST /shipments
send "She reads the order, which leaves no record" GET "$order"
printf '\nThe database now has %s\n\n' "$(cat "$answer")"

# A request's own record follows its response.
sleep 1
trail=${AUDITKNOT_DIR:-target/audit}
auditknot query "$trail" --correlation-id "$visit" "$@"
echo
auditknot history "$trail" --resource "Order:$id" "$@"
