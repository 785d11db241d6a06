/** The time that the map shows. It lives in the URL as `at`; without it, the map is live. */
import { useAnswer } from '../../data/answer.ts';
import { fetchMesh, useMesh } from '../../data/api.ts';
import type { Loaded } from '../../data/resource.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { useUrl } from '../../shell/navigation.ts';

export function useMoment(): string | undefined {
  const timeMs = Date.parse(useUrl().searchParams.get('at') ?? '');
  return Number.isNaN(timeMs) ? undefined : new Date(timeMs).toISOString();
}

/** While another time is fetched, the picture that is there stays. */
export function useMeshAt(at: string | undefined): Loaded<Mesh> & { isPending: boolean } {
  const live = useMesh();
  const { data, error, isPending } = useAnswer(at, () => fetchMesh(at));
  return at ? { data: data ?? live.data, error, isPending } : { ...live, isPending };
}
