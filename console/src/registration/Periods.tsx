import { useQuery } from "@apollo/client/react";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import type { PeriodFragment, UsageStatus } from "../gql/graphql";
import { Empty } from "../ui/Empty";
import { Opener } from "../ui/Opener";
import { Paged } from "../ui/Paged";
import { Section } from "../ui/Section";
import { formatWindow } from "../ui/words";
import { PeriodActions } from "./PeriodActions";
import { PeriodForm } from "./PeriodForm";
import { placesOf } from "./words";

const PERIODS = graphql(`
  query Periods($projectId: ID!, $first: Int!, $after: String) {
    project(id: $projectId) {
      id
      registrationPeriods(filter: { includeDisabled: true }, first: $first, after: $after) {
        nodes {
          ...Period
        }
        pageInfo {
          ...Page
        }
      }
    }
  }
`);

function standingOf({ isDisabled, isOpen, opensAt }: PeriodFragment): [text: string, colour: UsageStatus] {
  if (isDisabled) return ["Paused", "BLOCKED"];
  if (isOpen) return ["Open", "PERMANENT"];
  return Date.parse(opensAt) > Date.now() ? ["Upcoming", "UPCOMING"] : ["Closed", "EXPIRED"];
}

export function Periods({ projectId }: { projectId: string }) {
  const paging = usePaging(5);
  const { data, error } = useQuery(PERIODS, { variables: { projectId, ...paging.variables } });
  const empty = (
    <Empty text="Nobody can ask for a place yet. Add a period, and the project is listed while it is open." />
  );
  return (
    <Section
      title="Periods"
      actions={
        <Opener label="New period" className="primary">
          {(close) => <PeriodForm projectId={projectId} onClose={close} />}
        </Opener>
      }
    >
      <Paged
        label="periods"
        list={data?.project?.registrationPeriods}
        paging={paging}
        error={error}
        empty={empty}
      >
        {(period) => {
          const [standing, colour] = standingOf(period);
          return (
            <li key={period.id}>
              <div className="lead">
                <strong>{period.name}</strong>{" "}
                <span className="badge" data-status={colour}>
                  {standing}
                </span>
                <small>
                  {formatWindow({ accessStart: period.opensAt, accessEnd: period.closesAt }, true)} ·{" "}
                  {placesOf(period)}
                </small>
              </div>
              <PeriodActions projectId={projectId} period={period} />
            </li>
          );
        }}
      </Paged>
    </Section>
  );
}
