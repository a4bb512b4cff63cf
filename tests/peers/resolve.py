"""Prints the addresses that mDNS gives for a name: resolve.py NAME"""

import sys

from zeroconf import AddressResolver, IPVersion, Zeroconf

with Zeroconf(ip_version=IPVersion.V4Only) as network:
    resolver = AddressResolver(sys.argv[1] + ".")
    resolver.request(network, 3000)
    print(*resolver.parsed_addresses())
