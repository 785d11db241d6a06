## The agent's file, /etc/meshwarden/agent.yaml. Only `interfaces` is required; docs/agent.md describes every key.
## A line with one # is a setting that you can switch on. `meshwarden init` writes a short file with new secrets.

## The mesh interfaces. Each needs an address of every family that it is to carry.
interfaces:
  - wlan0
  # - { name: eth1, linkSpeed: 100Mbit/s, parameters: { helloInterval: 1s } }

## What the dashboard shows. The name is the host name unless given; coordinates put the router on the map.
# name: roof-7
# location: Church tower [41.89, 12.49]
# contact: roofs@example.org

## The router's own addresses. Unless given, they are taken from lo, and else from the mesh interfaces.
# originator: [10.255.0.7, "fd00:ff::7"]

## Networks that this router announces to the mesh.
# attachedNetworks: [192.168.7.0/24]

## For several IPv6 uplinks that filter by source, and for a gateway to OSPF: see docs/gateways.md.
# sourceSpecific: true
# routeExchange: { import: [{ protocol: bird }] }

## dat (as olsrd2), etx or hops: the same throughout the mesh. Wi-Fi drivers tell no speed, which dat needs.
# metric: dat
# linkSpeed: 54Mbit/s

## Whether to relay for others: never, default, always, or 0 to 15.
# willingness: default
## With true, it learns the mesh but installs no route and relays nothing.
# watchOnly: false

## The hold times follow these unless you set them too.
# parameters: { helloInterval: 2s, tcInterval: 5s }

## Where the routes go, and how they are marked.
# kernel: { table: main, protocol: 181, metric: 4096, sysctls: true }

## Signs the routing messages. Routers without the same key are ignored: see docs/security.md.
## Clocks must then agree to within 10 s. If a router may boot with a wrong one, add `timestamps: false` on all.
# security: { sharedKey: "replace this shared key" }

## Finds addresses that two routers use, as after copying a memory card. Set it on every router.
# duplicateAddresses: true

## Leave it out under systemd, whose unit can write only to the default folder.
# stateDir: /var/lib/meshwarden/agent

# logLevel: info

## Without a user, nothing listens. The passphrases are those of the NMS's file; never keep these public ones.
# snmp:
#   listen: ["0.0.0.0:161", "[::]:161"]
#   users:
#     - name: nms
#       access: write
#       authPassphrase: "replace this first secret"
#       privPassphrase: "replace this second secret"
#   notify:
#     - { to: "10.255.0.1:162", user: nms }
