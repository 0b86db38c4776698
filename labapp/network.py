"""The names and addresses by which others on the network reach this computer."""

import re
import socket
from ipaddress import ip_address

import ifaddr


def addresses() -> list[str]:
    """List the IPv4 addresses, first those that a tablet is likeliest to reach."""
    found = {
        each.ip: adapter.nice_name
        for adapter in ifaddr.get_adapters()
        for each in adapter.ips
        if isinstance(each.ip, str) and not ip_address(each.ip).is_loopback
    }

    def unlikeliness(address: str) -> tuple[bool, bool]:
        is_virtual = re.search(r"^(br-|tun|wg|vmnet)|docker|veth|vir|vbox", found[address], re.I)
        return ip_address(address).is_link_local, bool(is_virtual)

    return sorted(found, key=unlikeliness)


def names() -> list[str]:
    own = socket.gethostname().lower()
    short = own.partition(".")[0]
    candidates = dict.fromkeys([short, own, f"{short}.local", socket.getfqdn().lower()])
    # A browser can send any name, but Django takes only these characters.
    return [
        each
        for each in candidates
        if re.fullmatch(r"[a-z0-9.-]+", each) and not re.search(r"localhost|\.arpa$", each)
    ]
