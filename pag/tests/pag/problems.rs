//! Errors, warnings and limits.

use foldback_pag::{css, limits};

use super::*;

#[test]
fn an_error_has_its_line_column_and_cause() {
    for (from, to, expected) in [
        (
            "<PAGImage ref=\"dot\" />",
            "<PAGButton />",
            "line 15, column 11: error: <PAGButton> is outside any <PAGParameter>",
        ),
        (
            "<PAGParameter ref=\"Gain\">",
            "<PAGParameter ref=\"Gian\">",
            "line 18, column 13: error: the ref \"Gian\" is unknown: there is no such <parameter>",
        ),
        (
            "<PAGImage ref=\"dot\"",
            "<PAGImage ref=\"spot\"",
            "line 15, column 11: error: the ref \"spot\" is unknown: there is no such <image>",
        ),
        (
            "size=\"50\"",
            "size=\"big\"",
            "line 20, column 32: error: size must be from 1 to 4096 pixels, not \"big\"",
        ),
        ("0.25", "25", "line 8, column 15: error: value must be from 0 to 1, not \"25\""),
        ("</p>", "", "line 16, column 11: error: <p> is not closed before </div> on line 24"),
        (" lang=\"pag-jsx\"", "", "line 12, column 7: error: <view> has no lang"),
        (
            "version=\"1.0\">",
            "version=\"2.0\">",
            "line 2, column 12: error: version must be 1.0, the one that this Foldback reads, not \"2.0\"",
        ),
    ] {
        assert_eq!(problems(with(from, to)), [expected]);
        assert_eq!(problems(with(from, to).replace('\n', "\r\n")), [expected]);
        assert_eq!(check_file(with(from, to).as_bytes()).1.template, None);
    }
    let broken = problems(with("iVBORw0K", "iVBO*w0K")).remove(0);
    assert!(
        broken.starts_with("line 28, ") && broken.contains("\"dot\"") && broken.contains("Base64"),
        "{broken}"
    );
}

#[test]
fn what_could_reach_outside_is_dropped_with_a_warning() {
    for (from, to, named) in [
        ("<p>", "<p onclick=\"alert(1)\">", "onclick"),
        ("<p>", "<p onClick={() => go(1 > 0)}>", "onClick"),
        ("<p>", "<p background=\"http://example.com/a\">", "URL"),
        ("<p>", "<p><iframe src=\"http://example.com\"></iframe>", "<iframe>"),
        ("<p>", "<p><img src=\"http://example.com/a.png\">", "<img>"),
        ("<p>", "<p><script>alert(1)</script>", "<script>"),
        ("two", "<a href=\"http://example.com\">two</a>", "<a>"),
        ("two", "<form action=\"/\">two</form>", "<form>"),
        ("top: 60px;", "top: 60px; background: URL( http://example.com/a );", "URL"),
        ("top: 60px;", "top: 60px; background: image-set('a.png' 1x);", "URL"),
        ("top: 60px;", "top: 60px; background: \\75rl(a.png);", "escape"),
        ("<p>", "<p><PAGWheel />", "<PAGWheel>"),
    ] {
        let checked = check_file(with(from, to).as_bytes()).1;
        assert!(
            matches!(&checked.problems[..], [one] if one.cause.contains(named)),
            "{to}: {:?}",
            checked.problems
        );
        assert_eq!(checked.template, Some(template(CLEAN)), "{to}");
    }
    let sheet =
        css::without_loads("@import 'a.css'; p { color: red; cursor: url(a), auto; fill: url(#own) }").0;
    assert!(
        !sheet.contains("import")
            && !sheet.contains("cursor")
            && sheet.contains("color: red")
            && sheet.contains("url(#own)"),
        "{sheet}"
    );
}

#[test]
fn the_entities_of_a_doctype_are_never_expanded() {
    let doctype = r#"<!DOCTYPE PAGConfig [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "file:///etc/passwd">]>"#;
    let checked =
        check_file(with("<PAGConfig", &format!("{doctype}<PAGConfig")).replace("two", "&b;&c;").as_bytes()).1;
    assert_eq!(checked.template, Some(template(with("two", "&amp;b;&amp;c;"))));
    assert_eq!(checked.problems.len(), 3);
}

#[test]
fn each_limit_is_refused_by_name() {
    let nested = |depth| with("two", &("<b>".repeat(depth) + &"</b>".repeat(depth)));
    template(nested(limits::DEPTH - 7));
    for (file, cause) in [
        (nested(limits::DEPTH), "nested deeper than the limit of 64"),
        ("<b>".repeat(1_000_000), "nested deeper than the limit of 64"),
        (with("two", &"<br>".repeat(limits::ELEMENTS)), "more elements than the limit of 10000"),
        (with("two", &" ".repeat(limits::BYTES)), "larger than the limit of 8 MB"),
        // The same picture, which claims to be 16,777,217 pixels wide and high.
        (with("UgAAAAEAAAAB", "UgEAAAEBAAAB"), "million pixels"),
    ] {
        let found = problems(file);
        assert!(found[0].contains(cause), "{found:?}");
    }
    assert_eq!(problems(with("two", &"<blink />".repeat(500))).len(), limits::PROBLEMS);
}
