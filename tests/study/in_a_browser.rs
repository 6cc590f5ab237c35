//! The report and the replay in headless Chromium.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Lab, SMALL};

/// Opens the page, runs the body of a JavaScript function in it, and gives what that returns.
fn evaluate(lab: &Lab, page: &str, body: &str) -> Value {
    let probe = format!(
        "<script>addEventListener('load', () => {{
            const all = (selector) => [...document.querySelectorAll(selector)];
            const result = (() => {{ {body} }})();
            document.documentElement.textContent = 'RESULT' + JSON.stringify(result) + 'RESULT';
        }})</script>"
    );
    lab.write("probed.html", lab.read(page) + &probe);
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,900",
        "--dump-dom",
    ]);
    if rustix::process::geteuid().is_root() {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", lab.path("profile").display()));
    let output = chromium.arg(lab.path("probed.html")).output();
    let dom = String::from_utf8(output.expect("chromium is on PATH").stdout).unwrap();
    serde_json::from_str(dom.split("RESULT").nth(1).expect(&dom)).expect(&dom)
}

#[test]
fn the_report_draws_its_figures_and_needs_no_other_file() {
    let lab = Lab::new(SMALL.replace("[set]", "[set]\nMaxQueueLen = 0"));
    lab.study("").expect(0, &[]);
    let found = evaluate(
        &lab,
        "out/report.html",
        "const box = (element) => element.getBoundingClientRect();
        const sticksOut = (text) => {
            const [inner, outer] = [box(text), box(text.closest('svg'))];
            return inner.left < outer.left || inner.right > outer.right || inner.bottom > outer.bottom;
        };
        const titles = all('h3').map((title) => title.textContent).join();
        return {
            figures: all('figure svg').filter((svg) => box(svg).width > 250).length,
            cut: all('svg text').filter(sticksOut).map((text) => text.textContent),
            external: all('[src], link, [href]:not([href^=\"#\"])').length,
            scrolls: document.documentElement.scrollWidth > innerWidth,
            tables: [/against reactive/, /drop/i, /gateway/i].map((word) => word.test(titles)),
        };",
    );
    let expected = json!({"figures": 3, "cut": [], "external": 0, "scrolls": false, "tables": [true, true, true]});
    assert_eq!(found, expected);
}

#[test]
fn the_replays_slider_moves_a_node_to_another_gateway() {
    let lab = Lab::new("");
    lab.run(
        "run --view replay.html --duration 20 --speed 0 --positions 100,0 --moves n0@3:700,0,50 \
         --gateway-positions 0,0;600,0",
    )
    .expect(0, &[]);
    let found = evaluate(
        &lab,
        "replay.html",
        "const shape = (name) => all(`[data-name=${name}]`)[0];
        const fill = (name) => shape(name).firstChild.getAttribute('fill');
        shape('n0').dispatchEvent(new Event('click'));
        return [2, 19].map((time) => {
            const slider = document.getElementById('time');
            slider.value = time;
            slider.dispatchEvent(new Event('input'));
            return [
                shape('n0').transform.baseVal[0].matrix.e,
                ['g0', 'g1'].filter((gateway) => fill(gateway) === fill('n0')),
                document.getElementById('chosen').textContent,
            ];
        });",
    );
    let expected = json!([[100, ["g0"], "n0 → g0"], [700, ["g1"], "n0 → g1"]]);
    assert_eq!(found, expected);
}

#[test]
fn the_replay_frames_an_area_far_from_the_origin_and_hides_who_is_not_there() {
    let lab = Lab::new("");
    let rows = "0,a,680000,5247000\n4,a,680400,5247000\n2,b,680000,5247300\n4,b,680100,5247300";
    lab.write("cars.csv", rows);
    lab.run("run --view replay.html --duration 4 --mobility cars.csv")
        .expect(0, &[]);
    let found = evaluate(
        &lab,
        "replay.html",
        "const box = (selector) => all(selector)[0].getBoundingClientRect();
        const fills = box('#map rect').width > 0.8 * box('#map').width;
        return [fills, ...[1, 3].map((time) => {
            seek(time);
            const [area, car] = [box('#map rect'), box('[data-name=n0] circle')];
            const east = (car.left + car.width / 2 - area.left) / area.width;
            return [Math.round(400 * east), box('[data-name=n1]').width > 0];
        })];",
    );
    assert_eq!(found, json!([true, [100, false], [300, true]]));
}
