import type { TermsFragment } from "../gql/graphql";
import { formatWindow } from "../ui/words";
import type { Scale } from "./scale";

export function Axis({ scale }: { scale: Scale }) {
  return (
    <div className="axis" aria-hidden>
      {scale.ticks.map(({ left, label }) => (
        <span key={label} style={{ left: `${left}%` }}>
          {label}
        </span>
      ))}
      <b style={{ left: `${scale.now}%` }}>Now</b>
    </div>
  );
}

/** One profile's access window. An open end runs off the edge. */
export function Window({ profile, scale }: { profile: TermsFragment; scale: Scale }) {
  const start = profile.accessStart ? scale.at(Date.parse(profile.accessStart)) : 0;
  const end = profile.accessEnd ? scale.at(Date.parse(profile.accessEnd)) : 100;
  return (
    <div className="track" title={formatWindow(profile, true)}>
      {scale.ticks.map(({ left, label }) => (
        <i key={label} className="tick" style={{ left: `${left}%` }} />
      ))}
      <i className="now" style={{ left: `${scale.now}%` }} />
      <i
        className="bar"
        data-status={profile.status}
        data-unaccepted={profile.invitationStatus !== "ACCEPTED"}
        data-open-start={start === 0}
        data-open-end={end === 100}
        style={{ left: `${start}%`, width: `${end - start}%` }}
      />
      <small style={start < 60 ? { left: `${start}%` } : { right: `${100 - end}%` }}>
        {formatWindow(profile)}
      </small>
    </div>
  );
}
