//! SUMO's floating car data: `<timestep>`s that list each `<vehicle>` and `<person>` under way.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Error, Reader, XmlVersion};

use super::gather::{Gathered, MAX_IDLE, Roster, Survey, Window};
use super::samples::{Sample, Sampled};
use super::text::Text;
use super::{Format, Stop, Vector, format, misread, number, seconds};

const GEOGRAPHIC: &str = "this is geographic FCD, in degrees, which is not read; run sumo again \
    without --fcd-output.geo";

struct Vehicle {
    sampled: Sampled,
    /// The last step that has it, and its place then.
    seen: (u64, Vector),
}

struct Traffic {
    window: Window,
    survey: Survey,
    vehicles: Roster<Vehicle>,
    /// How many timesteps there have been, and the time of the last.
    step: u64,
    time: f64,
    step_length: f64,
    in_step: usize,
    late: usize,
    dropped: usize,
    /// The way of all vehicles by their coordinates, and by their speeds.
    moved: f64,
    driven: f64,
}

pub(super) fn read(text: Text, window: Window) -> Result<Gathered, Stop> {
    let mut traffic = Traffic {
        window,
        survey: Survey::NEW,
        vehicles: Roster::default(),
        step: 0,
        time: 0.0,
        step_length: 0.0,
        in_step: 0,
        late: 0,
        dropped: 0,
        moved: 0.0,
        driven: 0.0,
    };
    let (mut reader, mut buffer) = (Reader::from_reader(text), Vec::new());
    let (mut depth, mut says_geographic) = (0_usize, false);
    loop {
        buffer.clear();
        let line = reader.get_ref().line();
        let event = reader.read_event_into(&mut buffer);
        let event = event.map_err(|error| match error {
            Error::Io(error) => Stop::File(error.to_string()),
            _ => Stop::Line(line, format!("the XML is damaged or cut short: {error}")),
        })?;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let read = match (depth, tag.local_name().into_inner()) {
                    (0, "fcd-export") => Ok(()),
                    (0, root) => return Err(Stop::File(format::other_xml(root))),
                    (1, "timestep") => traffic.begin_step(tag),
                    (2.., kind @ ("vehicle" | "person")) => traffic.take(tag, kind, line),
                    (1, "vehicle" | "person") => Err("it stands in no timestep".to_owned()),
                    _ => Ok(()),
                };
                read.map_err(|problem| misread(line, &format!("<{}>", &**tag), &problem))?;
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            // SUMO begins its output with its options.
            Event::Comment(text) => says_geographic |= text.contains("output.geo value=\"true\""),
            Event::Eof if depth > 0 => {
                let problem = "the XML is cut short before </fcd-export>; was sumo stopped?";
                return Err(Stop::Line(line - 1, problem.to_owned()));
            }
            Event::Eof => return traffic.finish(says_geographic, line - 1),
            _ => {}
        }
    }
}

impl Traffic {
    fn begin_step(&mut self, tag: &BytesStart) -> Result<(), String> {
        let time = tag.try_get_attribute("time").map_err(|e| e.to_string())?;
        let time = seconds(time.as_ref().map_or("", |time| time.value.trim()))?;
        if self.step > 0 && time <= self.time {
            return Err(format!("the timestep before it is at {} s", self.time));
        }
        self.forget_the_departed(time);
        self.survey.note_time(time);
        (self.step_length, self.time) = (time - self.time, time);
        self.step += 1;
        self.in_step = 0;
        Ok(())
    }

    /// Now and then, while the simulated time has not begun.
    fn forget_the_departed(&mut self, time: f64) {
        let known = self.vehicles.len();
        let early = time < self.window.start && self.window.drops_idle();
        if early && known > 2 * (self.in_step + MAX_IDLE) {
            let step = self.step;
            self.vehicles.retain(|_, vehicle| vehicle.seen.0 == step);
            self.dropped += known - self.vehicles.len();
        }
    }

    fn take(&mut self, tag: &BytesStart, kind: &str, line: usize) -> Result<(), String> {
        let [mut id, mut x, mut y, mut z, mut speed] = [const { None }; 5];
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let slot = match attribute.key.into_inner() {
                "id" => &mut id,
                "x" => &mut x,
                "y" => &mut y,
                "z" => &mut z,
                "speed" => &mut speed,
                _ => continue,
            };
            let value = attribute.normalized_value(XmlVersion::Explicit1_0);
            *slot = Some(value.map_err(|error| error.to_string())?);
        }
        let (Some(id), Some(x), Some(y)) = (id, x, y) else {
            return Err("it needs id, x and y; see sumo's --fcd-output.attributes".to_owned());
        };
        let z = z.map_or(Ok(0.0), |z| number(z.trim(), "z"))?;
        let place = Vector::new(number(x.trim(), "x")?, number(y.trim(), "y")?, z);
        let speed = speed.and_then(|speed| speed.parse().ok());
        self.survey.bounds.include(place);
        self.in_step += 1;
        // SUMO lets a person have a vehicle's name.
        match kind {
            "person" => self.sample(&format!("person:{id}"), place, speed, line),
            _ => self.sample(&id, place, speed, line),
        }
    }

    fn sample(
        &mut self,
        name: &str,
        place: Vector,
        speed: Option<f64>,
        line: usize,
    ) -> Result<(), String> {
        let index = match self.vehicles.get_index_of(name) {
            Some(index) => index,
            None if self.late > MAX_IDLE => return Ok(()),
            None => {
                self.late += usize::from(self.window.is_too_late(self.time));
                let sampled = Sampled::new(line);
                let seen = (0, place);
                let vehicle = Vehicle { sampled, seen };
                self.vehicles.insert_full(name.into(), vehicle).0
            }
        };
        let vehicle = &mut self.vehicles[index];
        let (step, from) = std::mem::replace(&mut vehicle.seen, (self.step, place));
        if step == self.step {
            return Err("the timestep has it twice".to_owned());
        }
        let returns = step == 0 || step + 1 < self.step;
        if let Some(speed) = speed.filter(|_| !returns) {
            self.moved += (place - from).flat().length();
            self.driven += speed * self.step_length;
        }
        let samples = &mut vehicle.sampled.samples;
        samples.add(&self.window, self.time, Sample { place, returns });
        Ok(())
    }

    fn finish(self, says_geographic: bool, last_line: usize) -> Result<Gathered, Stop> {
        if self.vehicles.is_empty() && self.dropped == 0 {
            return Err(Stop::File("it has no vehicle and no person".to_owned()));
        }
        // A degree is some 100 km. Without a projection SUMO writes metres, whatever it is asked.
        let crawls = self.moved > 0.0 && self.moved < self.driven / 1000.0;
        let degrees = crawls || (says_geographic && self.moved <= self.driven / 1000.0);
        if degrees && self.survey.bounds.could_be_degrees() {
            return Err(Stop::File(GEOGRAPHIC.to_owned()));
        }
        let stay = self.survey.stay();
        let vehicles = self.vehicles.into_iter();
        let nodes = vehicles.map(|(name, it)| it.sampled.into_node(&name, &self.window, stay));
        Ok(Gathered {
            format: Format::SumoFcd,
            nodes: nodes.collect(),
            dropped: self.dropped,
            survey: self.survey,
            last_line,
        })
    }
}
