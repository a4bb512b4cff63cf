//! What a request's headers say about who is behind it.

use std::net::IpAddr;

use axum::http::{HeaderMap, header, uri::Authority};

/// Any of these means that the peer's address is a proxy's and not the browser's.
const PROXY_HEADERS: [&str; 6] =
    ["forwarded", "via", "x-real-ip", "x-client-ip", "true-client-ip", "cf-connecting-ip"];

/// Whether the page that opens a WebSocket came from this server. Browsers always send `Origin`,
/// and let no page change it or add a header; other programs can say anything in any case.
pub fn is_own_origin(headers: &HeaderMap) -> bool {
    let Some(origin) = headers.get(header::ORIGIN) else { return true };
    let origin = origin.to_str().unwrap_or_default();
    let Some(origin) = origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://")) else {
        return false;
    };
    ["host", "x-forwarded-host"]
        .iter()
        .filter_map(|name| headers.get(*name))
        .any(|host| host.as_bytes().eq_ignore_ascii_case(origin.as_bytes()))
}

/// Whether the browser is on this machine. The `Host` matters because a foreign site can point
/// its own name at 127.0.0.1, and would then pass as its own origin.
pub fn is_local(peer: IpAddr, headers: &HeaderMap) -> bool {
    let is_proxied = headers
        .keys()
        .any(|name| name.as_str().starts_with("x-forwarded-") || PROXY_HEADERS.contains(&name.as_str()));
    let host = headers.get(header::HOST).and_then(|host| Authority::try_from(host.as_bytes()).ok());
    let is_loopback = |name: &str| {
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
    };
    peer.is_loopback() && !is_proxied && host.is_some_and(|host| is_loopback(host.host()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn headers(pairs: &[(&str, &str)]) -> HeaderMap {
        pairs.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect()
    }

    #[test]
    fn only_the_same_host_and_port_is_the_own_origin() {
        let from = |origin| is_own_origin(&headers(&[("host", "mixer.test:5021"), ("origin", origin)]));
        assert!(from("http://mixer.test:5021"));
        for foreign in
            ["http://mixer.test:5022", "http://mixer.test", "http://mixer.test:5021.other.test", "null", ""]
        {
            assert!(!from(foreign), "{foreign}");
        }
    }

    #[test]
    fn local_needs_a_loopback_peer_and_host_and_no_proxy() {
        let loopback = IpAddr::from([127, 0, 0, 1]);
        for host in ["localhost:5021", "127.0.0.1:5021", "[::1]:5021", "LOCALHOST"] {
            assert!(is_local(loopback, &headers(&[("host", host)])), "{host}");
        }
        assert!(!is_local([192, 0, 2, 1].into(), &headers(&[("host", "localhost")])));
        assert!(!is_local(loopback, &headers(&[("host", "localhost.other.test")])));
        assert!(!is_local(loopback, &headers(&[])));
        for proxy in ["x-forwarded-for", "x-forwarded-proto", "forwarded", "via", "x-real-ip"] {
            assert!(!is_local(loopback, &headers(&[("host", "localhost"), (proxy, "127.0.0.1")])), "{proxy}");
        }
    }
}
