import { useQuery } from "@apollo/client/react";
import { useState } from "react";
import { Link } from "wouter";
import { usePaging } from "../api/usePaging";
import { graphql } from "../gql";
import { Empty } from "../ui/Empty";
import { SearchField } from "../ui/fields";
import { Opener } from "../ui/Opener";
import { Paged } from "../ui/Paged";
import { formatInstant } from "../ui/words";
import { AskForPlace } from "./AskForPlace";
import { MyRequests } from "./MyRequests";
import { placesOf } from "./words";

const OPEN_PROJECTS = graphql(`
  query OpenProjects($search: String, $first: Int!, $after: String) {
    openProjects(search: $search, first: $first, after: $after) {
      nodes {
        id
        name
        description
        openRegistrationPeriods {
          ...Period
        }
      }
      pageInfo {
        ...Page
      }
    }
  }
`);

export function OpenProjects() {
  const [search, setSearch] = useState("");
  const paging = usePaging(10, search);
  const { data, error } = useQuery(OPEN_PROJECTS, { variables: { search, ...paging.variables } });
  const empty = (
    <Empty text={search ? "No open project matches." : "No project takes requests right now."}>
      <Link href="/">Back to my projects</Link>
    </Empty>
  );
  return (
    <>
      <title>Open projects · Tenure</title>
      <div>
        <h1>Open projects</h1>
        <p className="muted">Ask for a place, for yourself or someone in your care.</p>
      </div>
      <div className="card stack">
        <SearchField label="Search" placeholder="Project name" onSearch={setSearch} />
        <Paged label="open projects" list={data?.openProjects} paging={paging} error={error} empty={empty}>
          {({ id, name, description, openRegistrationPeriods }) => (
            <li key={id}>
              <div className="lead stack tight">
                <div>
                  <h2>{name}</h2>
                  <p className="muted">{description}</p>
                </div>
                {openRegistrationPeriods.map((period) => (
                  <div key={period.id} className="row inset">
                    <div className="lead">
                      <strong>{period.name}</strong>
                      <small>
                        Until {formatInstant(period.closesAt)} · {placesOf(period)}
                      </small>
                    </div>
                    <Opener label="Ask for a place" className="primary">
                      {(close) => <AskForPlace projectName={name} period={period} onClose={close} />}
                    </Opener>
                  </div>
                ))}
              </div>
            </li>
          )}
        </Paged>
      </div>
      <MyRequests />
    </>
  );
}
