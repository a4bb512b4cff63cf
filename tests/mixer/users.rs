//! Users, passwords, tokens and guests.

use std::fs;

use serde_json::{Value as Json, json};

use crate::{access::guarded_host, args, support::*};

const PASSWORD: &str = "correct hörse";

pub struct Crew {
    pub admin: Client,
    host: Running,
    place: Place,
}

impl Crew {
    pub fn new() -> Self {
        Self::at(Place::new())
    }

    fn at(place: Place) -> Self {
        let host = guarded_host(&place);
        let mut admin = host.client();
        admin.call("/authenticate", args![place.token()]);
        Self { admin, host, place }
    }

    /// Kills the host, and starts it again once its users have been edited.
    fn restart(self, edit: impl FnOnce(&mut Json)) -> Self {
        drop(self.host);
        let path = self.place.path("data/users.json");
        let mut users = serde_json::from_str(&read(&path)).unwrap();
        edit(&mut users);
        fs::write(path, users.to_string()).unwrap();
        Self::at(self.place)
    }

    /// A new user's id, a client of theirs, and its token.
    pub fn join(&mut self, name: &str, group: &str) -> (i32, Client, String) {
        let id = self.admin.call("/user/add", args![name, PASSWORD, group])["id"].as_i64().unwrap() as i32;
        let mut client = self.host.client();
        let token = client.call("/login", args![name, PASSWORD])["token"].as_str().unwrap().to_owned();
        (id, client, token)
    }

    fn lets_in(&self, token: &str) -> bool {
        self.host.client().try_call("/authenticate", args![token]).is_ok()
    }
}

fn is_closed(client: &mut Client) -> bool {
    client.receive().is_none()
}

#[test]
fn a_token_outlives_the_host_and_lasts_30_days_from_its_last_use() {
    let mut crew = Crew::new();
    let (.., old) = crew.join("Old", "viewer");
    let (.., young) = crew.join("Young", "viewer");
    let mut now = 0;
    let crew = crew.restart(|users| {
        now = users["users"][0]["tokens"][0]["used"].as_i64().unwrap();
        users["users"][0]["tokens"][0]["used"] = json!(now - 30 * 86_400 - 60);
        users["users"][1]["tokens"][0]["used"] = json!(now - 30 * 86_400 + 600);
    });
    assert_eq!((crew.lets_in(&old), crew.lets_in(&young)), (false, true));
    eventually("the use was stored", || {
        serde_json::from_str::<Json>(&read(&crew.place.path("data/users.json"))).unwrap()["users"][1]["tokens"][0]["used"].as_i64().unwrap() >= now
    });
}

#[test]
fn revoking_signing_out_and_removal_close_just_the_right_connections() {
    let mut crew = Crew::new();
    let (id, mut first, token) = crew.join("Kim", "engineer");
    let link =
        crew.admin.call("/user/invite", args![id, "http://mixer.test"])["url"].as_str().unwrap().to_owned();
    let (invitation, [mut invited, mut twin]) =
        (link.strip_prefix("http://mixer.test/#token=").unwrap(), [(); 2].map(|()| crew.host.client()));
    for client in [&mut invited, &mut twin] {
        client.call("/authenticate", args![invitation]);
    }
    let tokens = crew.admin.call("/user/list", args![])["users"][0]["tokens"].clone();
    assert_eq!((&tokens[1]["invitation"], &tokens[1]["connections"]), (&json!(true), &json!(2)));

    crew.admin.call("/token/revoke", args![tokens[0]["id"].as_i64().unwrap()]);
    assert!(is_closed(&mut first) && !crew.lets_in(&token));
    assert_eq!(invited.call("/access/rights", args![])["user"], "Kim");
    invited.call("/logout", args![]);
    assert!(is_closed(&mut twin) && !crew.lets_in(invitation));
    assert_eq!(invited.refusal("/show/get", args![]), "denied");

    crew.admin.call("/user/password", args![id, "another"]);
    assert_eq!(invited.refusal("/login", args!["Kim", PASSWORD]), "denied");
    invited.call("/login", args![" kim", "another"]);
    crew.admin.call("/user/move", args![id, "viewer"]);
    assert_eq!(invited.refusal("/solo/clear", args![]), "denied");
    crew.admin.call("/user/remove", args![id]);
    assert!(is_closed(&mut invited));
}

#[test]
fn guessing_is_slowed_for_each_address_and_no_secret_is_written_anywhere() {
    let mut crew = Crew::new();
    let (.., token) = crew.join("Kim", "viewer");
    crew.admin.call("/user/add", args!["Invited", "", "viewer"]);
    let from = |address: &str| {
        let mut client = crew.host.client();
        client.send("/gateway/peer", args![address, 0]);
        client
    };
    assert_eq!(from("192.0.2.3").refusal("/login", args!["Invited", ""]), "denied");
    let codes: Vec<_> =
        (0..12).map(|_| from("192.0.2.1").refusal("/login", args!["Kim", "guess-guess"])).collect();
    assert!(
        codes[..5] == ["denied"; 5] && codes.iter().filter(|code| *code == "limit").count() >= 4,
        "{codes:?}"
    );
    from("192.0.2.2").call("/login", args!["Kim", PASSWORD]);

    let stored = read(&crew.place.path("data/users.json"));
    let seen = [
        crew.host.log(),
        crew.admin.call("/user/list", args![]).to_string(),
        crew.admin.call("/show/get", args![]).to_string(),
    ]
    .concat();
    assert!(stored.contains("$argon2id$") && !seen.contains("argon2"));
    for secret in [PASSWORD, "guess-guess", &token, &crew.place.token()] {
        assert!(!stored.contains(secret) && !seen.contains(secret), "{secret}");
    }
}

#[test]
fn guests_get_the_chosen_group_only_while_there_is_one() {
    let mut crew = Crew::new();
    let mut guest = crew.host.client();
    assert_eq!(guest.refusal("/show/get", args![]), "denied");
    assert_eq!(crew.admin.refusal("/access/anonymous", args!["admin"]), "invalid");
    crew.admin.call("/user-group/set", args!["Guests", "monitor", 0]);
    crew.admin.call("/access/anonymous", args!["guests"]);
    let wedge = crew.admin.add_track("output", "Wedge", 1);
    crew.admin.set(&format!("/track/{wedge}/crew"), "guests");
    guest.set(&format!("/track/{wedge}/gain"), -7);
    assert_eq!(guest.number(&format!("/track/{wedge}/gain")), -7.0);
    assert_eq!(crew.admin.refusal("/user-group/set", args!["Guests", "users", 0]), "invalid");
    assert_eq!(crew.admin.refusal("/user-group/remove", args!["Guests"]), "invalid");
    crew.admin.call("/access/anonymous", args![]);
    assert!(is_closed(&mut guest));
    crew.admin.call("/user-group/remove", args!["Guests"]);
}

#[test]
fn bad_names_and_groups_are_refused_and_a_damaged_file_costs_nobody() {
    let mut crew = Crew::new();
    let (.., token) = crew.join("Kim", "viewer");
    for (command, arguments, code) in [
        ("/user/add", args!["KIM ", "x", "viewer"], "invalid"),
        ("/user/add", args!["Kim, Sam", "x", "viewer"], "invalid"),
        ("/user/add", args![" ", "x", "viewer"], "invalid"),
        ("/user/add", args!["Sam", "x", "roadie"], "not-found"),
        ("/user-group/set", args!["Viewer", "mix", 0], "invalid"),
        ("/user-group/set", args!["roadie", "lift", 0], "invalid"),
    ] {
        assert_eq!(crew.admin.refusal(command, arguments), code);
    }
    let mut crew = crew.restart(|users| users["users"] = "damaged".into());
    assert!(crew.lets_in(&token) && crew.admin.text("/notice/text").contains("users.json"));
}

#[test]
fn users_of_every_format_version_open_whole() {
    let place = Place::new();
    fs::create_dir_all(place.path("data")).unwrap();
    fs::write(place.path("data/users.json"), include_str!("users-version-1.json")).unwrap();
    let mut crew = Crew::at(place);
    let mut user = crew.host.client();
    user.call("/login", args!["Kim", PASSWORD]);
    let group = json!({"name": "Monitors", "permissions": ["view", "mix"], "narrowed": true});
    assert_eq!(user.call("/access/rights", args![]), json!({"user": "Kim", "group": group}));
    assert_eq!(crew.admin.call("/user/list", args![])["anonymous"], "viewer");
}
