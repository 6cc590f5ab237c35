//! The report and the replay in headless Chromium.

use std::process::Command;

use aodv_gateway::scenario::{Metric, Report};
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

#[test]
fn the_replay_marks_each_loss_where_it_happened_and_says_why() {
    let lab = Lab::new("");
    // n0's only neighbour n1 loses its power, n2 never has one, and the uplink is too slow.
    let json = lab.run(
        "run --json --view replay.html --duration 12 --speed 0 --positions 400,0;200,0;900,900 \
         --gateway-positions 0,0 --node-failures n1@6 --uplink-rate 20kbps --source-rate 20",
    );
    let drops = &serde_json::from_str::<Value>(&json.text).expect(&json.text)["drops"];
    let causes = json!(Metric::DROP_CAUSES);
    let found = evaluate(
        &lab,
        "replay.html",
        &format!(
            "const listed = (column) => Object.fromEntries(all('#causes button').map((button) =>
                [button.textContent, Number(button.closest('tr').cells[column].textContent)]));
            const marks = () => all('#loss-marks circle').map((mark) =>
                [mark.cx.baseVal.value, Math.abs(mark.cy.baseVal.value), mark.textContent]);
            const atFirst = marks();
            byId('period').value = 'so-far';
            seek(12);
            const [soFar, inRun] = [listed(1), listed(2)];
            const marked = marks().flatMap((mark) => mark[2].split('\\n'))
                .reduce((sum, line) => sum + parseInt(line), 0);
            all('#causes button').find((button) => button.textContent === 'uplink_queue_full').click();
            const ofCause = marks();
            all('[data-name=n2]')[0].dispatchEvent(new Event('click'));
            return {{
                atFirst, soFar, inRun, marked, ofCause, ofNode: marks(), title: byId('losses-title').textContent,
                unexplained: {causes}.filter((cause) => !CAUSES[cause]),
                scrolls: all('aside')[0].scrollWidth > all('aside')[0].clientWidth,
            }};"
        ),
    );
    let all: u64 = drops
        .as_object()
        .unwrap()
        .values()
        .filter_map(Value::as_u64)
        .sum();
    let at_uplink = format!("{} uplink_queue_full at g0", drops["uplink_queue_full"]);
    // n2 sends from a time of its own until the end, and its buffer holds 64.
    let run: Report = serde_json::from_str(&json.text).unwrap();
    let alone = run.flows[2].generated - 64;
    let expected = json!({
        "atFirst": [], "soFar": drops, "inRun": drops, "marked": all,
        "ofCause": [[0, 0, at_uplink]],
        "ofNode": [[900, 900, format!("{alone} buffer_full at n2")]],
        "title": format!("Packets lost at n2: {alone}"),
        "unexplained": [], "scrolls": false,
    });
    assert_eq!(found, expected);
}

#[test]
fn the_replay_lists_what_each_gateway_would_cost_the_chosen_node() {
    let lab = Lab::new("");
    lab.run(
        "run --view replay.html --duration 4 --speed 0 --positions 200,0;400,0 \
         --gateway-positions 0,0;600,0 --routing proactive --set AdvertisementInterval=1s",
    )
    .expect(0, &[]);
    let found = evaluate(
        &lab,
        "replay.html",
        "const isShown = () => byId('costs').offsetHeight > 0;
        const before = isShown();
        seek(3);
        all('[data-name=n1]')[0].dispatchEvent(new Event('click'));
        return [
            before,
            isShown(),
            all('#ways tr').map((row) => [row.className, ...[...row.cells].map((cell) => cell.textContent)]),
            all('#cost-labels text').map((label) => label.textContent),
            byId('measure').textContent.includes('HopCount'),
        ];",
    );
    let rows = json!([
        ["in-use", "g1", "g1", "1", "1.00"],
        ["", "g0", "n0", "2", "2.00"]
    ]);
    assert_eq!(found, json!([false, true, rows, ["1.00", "2.00"], true]));
}

#[test]
fn the_replay_follows_a_tunnel_past_a_relay_that_uses_another_gateway() {
    let lab = Lab::new("");
    lab.run(
        "run --view replay.html --duration 4 --speed 0 --positions 200,0;400,0 --nat \
         --gateway-positions 0,0;600,0 --routing proactive --set AdvertisementInterval=1s",
    )
    .expect(0, &[]);
    // Left to itself n0 takes g0, so the test gives it g1, to which n1 is the relay, and n1 g0.
    let found = evaluate(
        &lab,
        "replay.html",
        "const [n0, n1] = frames[frameAt(3)].states;
        Object.assign(n0, { gateway: 3, next: 1 });
        Object.assign(n1, { gateway: 2, next: 0 });
        chosen = 0;
        seek(3);
        return byId('chosen').textContent;",
    );
    assert_eq!(found, json!("n0 → n1 → g1"));
}
