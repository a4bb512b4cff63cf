//! What `scripts/package` makes, on a machine that has neither the source nor JACK.

use std::{fs, process::Command};

use crate::support::*;

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_archive_and_the_debian_package_each_play_the_demo_with_no_checkout_and_no_jack() {
    let (place, source) = (Place::new(), env!("CARGO_MANIFEST_DIR"));
    let made = output(Command::new(format!("{source}/scripts/package")).arg(PROGRAM).arg(place.path("dist")));
    let [archive, deb] = made.lines().collect::<Vec<_>>()[..] else { panic!("{made}") };
    output(Command::new("tar").args(["--strip-components=1", "-xf", archive]).current_dir(place.path("")));
    output(Command::new("dpkg-deb").args(["--extract", deb]).arg(place.path("root")));
    assert!(read(&place.path("LICENSE-THIRD-PARTY")).contains("Mozilla Public License"));
    assert!(!output(Command::new("dpkg-deb").args(["--field", deb, "Depends"])).contains("jack"));
    let completions = "source root/usr/share/bash-completion/completions/foldback; \
        COMP_WORDS=(foldback ren) COMP_CWORD=1; _foldback foldback ren foldback; echo $COMPREPLY";
    assert_eq!(
        output(Command::new("bash").args(["-c", completions]).current_dir(place.path(""))),
        "render\n"
    );

    let unit = read(&place.path("root/usr/lib/systemd/system/foldback.service"));
    let service = unit.lines().find_map(|line| line.strip_prefix("ExecStart=")).unwrap();
    let service = service.replace(" /", " root/").replace("$FOLDBACK_OPTIONS", "");
    for (program, data) in [
        ("./foldback --data-dir data".to_owned(), "data"),
        (format!("root{service}"), "root/var/lib/foldback"),
    ] {
        let script = format!(
            "for library in $(realpath /usr/lib*/*/libjack.so.0 /usr/lib*/libjack.so.0 2>/dev/null); do mount --bind /dev/null $library || exit; done
            ! jack_lsp --version && mount -t tmpfs none '{source}' && exec {program} --bind 127.0.0.1 --osc-port 0 --http-port 0 --no-system-plugins"
        );
        let mut bare = unshare("mount");
        fs::write(place.path("alsa.conf"), "").unwrap();
        bare.args(["sh", "-c", &script])
            .current_dir(place.path(""))
            .env("ALSA_CONFIG_PATH", place.path("alsa.conf"));
        let launcher = place.launch(bare.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"));
        assert_eq!(crate::gateway::get(launcher.port, "/", "Accept: */*").0, 200);
        let mut client = Client::connect(launcher.host_port());
        eventually("the band played", || typical_peak(&client.listen("track/14", 48_000)) > -50.0);
        assert!(
            place.path(data).join("admin-token").exists() && !launcher.log().contains("panicked"),
            "{}",
            launcher.log()
        );
    }
}
