## The NMS's file, /etc/meshwarden/nms.yaml. docs/nms.md describes every key.
## A line with one # is a setting that you can switch on. `meshwarden init` writes a short file with new secrets.

## The database and the admin token. The systemd unit can write only here.
dataDir: /var/lib/meshwarden-nms

## Routers with an agent. The others are found from these.
seeds: [10.255.0.1]
## Any router can advertise any address, so only those inside these prefixes are contacted.
meshPrefixes: [10.255.0.0/16]
## Routers without an agent are drawn from the topology of these families; by default, those of the prefixes.
# topologyFamilies: [ipv4, ipv6]

snmp:
  ## A user in the agents' files. Never keep these public passphrases.
  user: nms
  authPassphrase: "replace this first secret"
  privPassphrase: "replace this second secret"
  ## The address in the agents' `notify`. With it, alerts come at once and calm routers are polled less.
  # listen: ["10.255.0.1:162"]
  # timeout: 2s
  # retries: 3
# pollInterval: 60s

## The dashboard and the API: see docs/access.md.
http:
  listen: "127.0.0.1:8080"
  ## Where people reach the dashboard. Alerts link to it.
  # publicUrl: https://mesh.example.org
  ## Behind a reverse proxy on this machine:
  # trustedProxies: [127.0.0.1]
  ## Or with HTTPS of its own:
  # tls: { cert: /etc/meshwarden/fullchain.pem, key: /etc/meshwarden/key.pem }
  ## With true, anyone may see the map without logging in.
  # publicMap: false

## Who is told of an alert: see docs/alerts.md. The dashboard's settings can add channels too.
# alerts:
#   remindAfter: 1d
#   channels:
#     - { type: ntfy, url: "https://ntfy.example.org/our-mesh" }
#     - { type: email, host: mail.example.org, from: nms@example.org, to: [roofs@example.org] }

## When a link counts as flapping.
# flap: { penalty: 1000, halfLife: 15m, ceiling: 12000, openAbove: 2500, clearBelow: 750 }

## How long history is kept: see docs/storage.md.
# retention: { packed: 2d, detail: 14d, hourly: 90d, daily: 10y, events: 400d }
