//! How frames, packets and timers pass between the nodes.

use super::*;
use aodv_gateway::wire::Trailer;

#[derive(Clone, Copy, Debug)]
pub(super) struct Packet {
    datagram: Datagram,
    /// The inner source and destination while it is in a tunnel.
    inner: Option<(Ipv4Addr, Ipv4Addr)>,
    registration: Option<Registration>,
}

#[derive(Clone, Debug)]
pub(super) enum Happening {
    Timer,
    Control {
        from: usize,
        ttl: u8,
        bytes: Vec<u8>,
    },
    Data {
        from: usize,
        packet: Packet,
    },
    Acknowledged(usize),
    Failed {
        to: usize,
        was_reply: bool,
        packet: Option<Packet>,
    },
    Registration(Ipv4Addr, Registration),
    UplinkAnswer,
}

impl Network {
    pub(super) fn originate(
        &mut self,
        node: usize,
        origin: Origin,
        source: Ipv4Addr,
        destination: Ipv4Addr,
    ) -> usize {
        let number = self.fates.len();
        self.fates.push(None);
        let datagram = Datagram {
            handle: 0,
            origin,
            source,
            destination,
            identity: number as u64,
            ttl: 64,
        };
        self.decide(
            node,
            Packet {
                datagram,
                inner: None,
                registration: None,
            },
        );
        number
    }

    pub fn enter(&mut self, node: usize) {
        self.host.terrain.node = node;
        self.host.uplink_queue = self.stations[node].uplink_queue;
        self.host.radio_queue = self.stations[node].radio_queue;
    }

    fn schedule(&mut self, delay: Duration, node: usize, happening: Happening) {
        self.serial += 1;
        self.agenda
            .insert((self.now + delay, self.serial), (node, happening));
    }

    pub(super) fn happen(&mut self, node: usize, happening: Happening) {
        match happening {
            Happening::Data { packet, .. } if self.stations[node].is_mute => {
                self.settle(&packet, Fate::LostOnAir)
            }
            Happening::Control { .. } if self.stations[node].is_mute => {}
            Happening::UplinkAnswer => {
                self.enter(node);
                self.stations[node]
                    .node
                    .on_uplink_answer(self.now, &mut self.host);
                self.pump(node);
            }
            Happening::Timer => {
                if self.stations[node]
                    .timer
                    .take_if(|time| *time == self.now)
                    .is_some()
                {
                    self.handle(node, Event::Timer);
                }
            }
            Happening::Control { from, ttl, bytes } => {
                self.overhear(node, from, None);
                self.inject(node, from, ttl, &bytes);
            }
            Happening::Data { from, packet } => {
                for listener in (0..self.stations.len()).filter(|listener| *listener != from) {
                    self.overhear(listener, from, Some(packet.datagram.id()));
                }
                self.handle(node, Event::Heard(hop(from)));
                self.receive(node, packet);
                self.stations[node].node.on_brought_by(self.now, hop(from));
            }
            Happening::Acknowledged(by) => {
                self.overhear(node, by, None);
                self.handle(node, Event::Acknowledged(hop(by)));
            }
            Happening::Failed {
                to,
                was_reply,
                packet,
            } => {
                self.handle(
                    node,
                    Event::TransmitFailed {
                        to: hop(to),
                        was_reply,
                    },
                );
                if let Some(mut packet) = packet {
                    packet.datagram.origin = Origin::Failed;
                    self.decide(node, packet);
                }
            }
            Happening::Registration(from, message) => {
                self.handle(
                    node,
                    Event::Registration {
                        from,
                        bytes: &message.encode(),
                    },
                );
            }
        }
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        let position = |node: usize| {
            self.stations
                .get(node)
                .map_or((-1e9, 0.0), |station| station.position)
        };
        let (a, b) = (position(a), position(b));
        (a.0 - b.0).hypot(a.1 - b.1)
    }

    fn overhear(&mut self, node: usize, from: usize, packet: Option<PacketId>) {
        if self.link_feedback
            && self.stations[node].node.router().listens()
            && self.distance(node, from) <= RANGE
            && !self.deaf.contains(&(from, node))
        {
            let signal_dbm = -64.0 - 40.0 * (self.distance(node, from).max(1.0) / RANGE).log10();
            self.handle(
                node,
                Event::Overheard {
                    from: Some(hop(from)),
                    signal_dbm,
                    packet,
                },
            );
        }
    }

    fn receive(&mut self, node: usize, mut packet: Packet) {
        packet.datagram.origin = Origin::Neighbour;
        if packet.datagram.destination == address(node)
            && let Some(inner) = packet.inner.take()
        {
            (packet.datagram.source, packet.datagram.destination) = inner;
            packet.datagram.origin = Origin::Tunnel;
        }
        if packet.datagram.destination == address(node) {
            self.handle(
                node,
                Event::Delivered {
                    source: packet.datagram.source,
                },
            );
            return match packet.registration {
                Some(message) => self.happen(
                    node,
                    Happening::Registration(packet.datagram.source, message),
                ),
                None => self.settle(&packet, Fate::Arrived(node)),
            };
        }
        packet.datagram.ttl -= 1;
        match packet.datagram.ttl {
            0 => self.settle(&packet, Fate::TtlExpired),
            _ => self.decide(node, packet),
        }
    }

    fn settle(&mut self, packet: &Packet, fate: Fate) {
        if packet.registration.is_none() {
            let before = self.fates[packet.datagram.identity as usize].replace(fate);
            assert_eq!(before, None, "{packet:?} met a second fate, {fate:?}");
        }
    }

    fn decide(&mut self, node: usize, mut packet: Packet) {
        self.serial += 1;
        packet.datagram.handle = self.serial;
        self.enter(node);
        match self.stations[node]
            .node
            .route(self.now, &mut self.host, packet.datagram)
        {
            Verdict::Hold => drop(
                self.stations[node]
                    .held
                    .insert(packet.datagram.handle, packet),
            ),
            verdict => self.carry(node, packet, verdict),
        }
        self.pump(node);
    }

    fn carry(&mut self, node: usize, mut packet: Packet, verdict: Verdict) {
        match verdict {
            Verdict::Forward(hop) => self.unicast(
                node,
                index(hop.address),
                Happening::Data { from: node, packet },
                false,
            ),
            Verdict::Tunnel { gateway, hop } => {
                packet.inner = Some((packet.datagram.source, packet.datagram.destination));
                (packet.datagram.source, packet.datagram.destination) = (address(node), gateway);
                self.carry(node, packet, Verdict::Forward(hop));
            }
            Verdict::Uplink => match packet.registration {
                Some(Registration::Request(request)) if self.lose_registrations == 0 => {
                    let reply = self.home_agent.on_request(self.now, &request);
                    self.schedule(
                        Duration::from_millis(5),
                        node,
                        Happening::Registration(HOME_AGENT, reply),
                    );
                }
                Some(_) => self.lose_registrations -= 1,
                None => self.settle(&packet, Fate::Arrived(node)),
            },
            Verdict::Drop(DropReason::LinkBreak) if packet.datagram.origin == Origin::Failed => {
                self.settle(&packet, Fate::LostOnAir)
            }
            Verdict::Drop(reason) => self.settle(&packet, Fate::Dropped(reason)),
            Verdict::Hold => panic!("a released packet was held again"),
        }
    }

    /// Whether the frame got there.
    fn transmit(&mut self, from: usize, to: usize, frame: &Happening, loss: f64) -> bool {
        if self.distance(from, to) > RANGE
            || self.deaf.contains(&(from, to))
            || self.host.random() < loss
        {
            return false;
        }
        let twice = matches!(frame, Happening::Control { .. })
            && self.host.random() < self.faults.duplication;
        for _ in 0..=u8::from(twice) {
            let delay =
                Duration::from_millis(2) + self.faults.reordering.mul_f64(self.host.random());
            self.schedule(delay, to, frame.clone());
        }
        true
    }

    fn unicast(&mut self, from: usize, to: usize, frame: Happening, was_reply: bool) {
        // Retries make a unicast surer than a broadcast.
        let has_arrived = self.transmit(from, to, &frame, self.faults.loss.powi(2));
        if !self.link_feedback {
            if let (false, Happening::Data { packet, .. }) = (has_arrived, frame) {
                self.settle(&packet, Fate::LostOnAir);
            }
            return;
        }
        if has_arrived {
            return self.schedule(Duration::from_millis(3), from, Happening::Acknowledged(to));
        }
        let packet = if let Happening::Data { packet, .. } = frame {
            Some(packet)
        } else {
            None
        };
        self.schedule(
            Duration::from_millis(30),
            from,
            Happening::Failed {
                to,
                was_reply,
                packet,
            },
        );
    }

    fn poll(&mut self, node: usize) -> Option<(Action, Trailer)> {
        let node = &mut self.stations[node].node;
        match self.loses_trailers {
            true => Some((node.poll()?, Trailer::default())),
            false => node.poll_with_trailer(),
        }
    }

    pub(super) fn pump(&mut self, node: usize) {
        while let Some((action, trailer)) = self.poll(node) {
            self.perform(node, action, &trailer);
        }
        if self.stations[node].node.poll_uplink_probe().is_some()
            && self.stations[node].reaches_internet
        {
            self.schedule(Duration::from_millis(40), node, Happening::UplinkAnswer);
        }
        let station = &mut self.stations[node];
        if let Some(deadline) = station
            .node
            .deadline()
            .filter(|time| station.timer.is_none_or(|set| *time < set))
        {
            station.timer = Some(deadline);
            self.schedule(deadline - self.now, node, Happening::Timer);
        }
    }

    fn perform(&mut self, node: usize, action: Action, trailer: &Trailer) {
        match action {
            Action::Send { .. } if self.stations[node].is_mute => {}
            Action::Send { to, ttl, message } => {
                let mut bytes = message.encode();
                trailer.write(&mut bytes);
                let frame = Happening::Control {
                    from: node,
                    ttl,
                    bytes,
                };
                if to.address.is_broadcast() {
                    for other in (0..self.stations.len()).filter(|other| *other != node) {
                        let on_link = self.host.terrain.loss.get(node, other).unwrap_or(0.0);
                        let loss = self.faults.loss + self.broadcast_loss + on_link;
                        self.transmit(node, other, &frame, loss);
                    }
                } else if self.stations.get(index(to.address)).is_some() {
                    self.unicast(
                        node,
                        index(to.address),
                        frame,
                        matches!(message, Message::Reply(_)),
                    );
                }
                self.sent.push(Sent {
                    time: self.now,
                    node,
                    ttl,
                    message,
                });
            }
            Action::Register { to, message } => {
                self.registrations += 1;
                let identity = u64::MAX - self.registrations as u64;
                let datagram = Datagram {
                    handle: 0,
                    origin: Origin::Local,
                    source: address(node),
                    destination: to,
                    identity,
                    ttl: 64,
                };
                self.decide(
                    node,
                    Packet {
                        datagram,
                        inner: None,
                        registration: Some(message),
                    },
                );
            }
            Action::Release { handle, verdict } => {
                let packet = self.stations[node]
                    .held
                    .remove(&handle)
                    .expect("released once, and only if held");
                self.carry(node, packet, verdict);
            }
            Action::GatewayChanged { to, .. } => {
                self.handoffs.push((self.now, node, to.map(index)))
            }
            Action::Malformed { .. } => self.malformed += 1,
            Action::LinkBroken(_) | Action::Received { .. } => {}
        }
    }
}
