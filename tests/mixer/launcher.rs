//! `foldback` with no command.

use std::{net::TcpStream, process::Command};

use crate::{args, gateway::Browser, support::*};

#[tokio::test]
async fn either_process_is_restarted_and_the_other_never_notices() {
    let place = Place::new();
    let launcher = place.start(&["--device", "virtual"]);
    let [host, gateway] = ["host", "gateway"].map(|name| launcher.child_named(name).unwrap());

    signal("KILL", gateway);
    eventually("there was a new gateway", || {
        launcher.child_named("gateway").is_some_and(|new| new != gateway)
    });
    eventually("it listened", || TcpStream::connect(("127.0.0.1", launcher.port)).is_ok());
    assert_eq!(launcher.child_named("host"), Some(host));

    let mut browser = Browser::ready(launcher.port, &[]).await;
    browser.send("/track/1/gain", args![-17]).await;
    browser.ask("/show/save", args![1]).await;
    signal("KILL", host);
    assert_eq!(
        [browser.receive().await.addr, browser.receive().await.addr],
        ["/gateway/lost", "/gateway/ready"]
    );
    assert_eq!(browser.ask("/track/1/gain", args![]).await, args![-17.0_f32]);
}

#[test]
fn no_child_outlives_the_launcher() {
    let place = Place::new();
    let launcher = place.start(&["--device", "virtual"]);
    let port = launcher.port;
    drop(launcher);
    eventually("the gateway ended", || TcpStream::connect(("127.0.0.1", port)).is_err());
    let lock = std::fs::File::open(place.path("data/host.lock")).unwrap();
    eventually("the host ended", || lock.try_lock().is_ok());
}

#[test]
fn the_printed_qr_code_holds_the_sign_in_link() {
    const SCALE: usize = 6;
    let place = Place::new();
    drop(place.host());
    let printed = String::from_utf8(place.run(&["link", "--http-port", "5021"]).stdout).unwrap();
    let link = format!("http://127.0.0.1:5021/#token={}", place.token());
    assert!(printed.contains(&link));

    let lines: Vec<&str> = printed.lines().filter(|line| line.starts_with('█')).collect();
    let mut image =
        format!("P5 {} {} 255\n", lines[0].chars().count() * SCALE, lines.len() * 2 * SCALE).into_bytes();
    for (line, light) in lines.iter().flat_map(|line| [(line, "█▀"), (line, "█▄")]) {
        image.extend(
            line.chars()
                .flat_map(|cell| [if light.contains(cell) { 255 } else { 0 }; SCALE])
                .collect::<Vec<u8>>()
                .repeat(SCALE),
        );
    }
    std::fs::write(place.path("code.pgm"), image).unwrap();
    let scanned = Command::new("zbarimg")
        .args(["--raw", "--quiet", "--nodbus"])
        .arg(place.path("code.pgm"))
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&scanned.stdout).trim(), link);
}
