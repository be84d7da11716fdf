import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hoshenKopelman, labelGraph, labelGraphAsync, NULL_LABEL } from '../../lib';
import { expectCode } from '../support/errors';
import { components } from '../support/flood-fill';
import { ARRAY_CLASSES } from '../support/images';
import { edgeListCursor } from './cursors';

/** Grows each component from its lowest node, then sorts them. */
function search(weights, edges) {
  const neighboursOf = (node) => edges.filter((edge) => edge.includes(node)).flat();
  const groups = components(weights.length, () => true, neighboursOf);
  const total = (group) => group.reduce((sum, node) => sum + weights[node], 0);
  groups.sort((a, b) => total(b) - total(a));
  return {
    labels: weights.map((_, node) => groups.findIndex((group) => group.includes(node))),
    sizes: groups.map(total),
  };
}

// Quarters add up exactly in any order.
const graphs = fc.integer({ min: 1, max: 40 }).chain((nodes) =>
  fc.record({
    weights: fc.array(fc.constantFrom(0, 0, 1, 1, 2, 0.25), { minLength: nodes, maxLength: nodes }),
    edges: fc.array(fc.tuple(fc.nat(nodes - 1), fc.nat(nodes - 1)), { maxLength: nodes, size: 'max' }),
  }),
);

describe('labelGraph', () => {
  const path = { nodeCount: 3, from: Int32Array.of(1), to: Int32Array.of(2) };

  test('agrees with a search, for every element type, with and without weights', () => {
    fc.assert(
      fc.property(graphs, fc.constantFrom(...ARRAY_CLASSES), fc.boolean(), (graph, Nodes, isWeighted) => {
        const { count, labels, sizes } = labelGraph({
          nodeCount: graph.weights.length,
          from: Nodes.from(graph.edges, (edge) => edge[0]),
          to: Nodes.from(graph.edges, (edge) => edge[1]),
          weights: isWeighted ? Float32Array.from(graph.weights) : undefined,
        });
        const wanted = search(isWeighted ? graph.weights : graph.weights.map(() => 1), graph.edges);
        expect({ count, labels: [...labels], sizes: [...sizes] }).toEqual({
          ...wanted,
          count: wanted.sizes.length,
        });
      }),
    );
  });

  test('takes a graph with no nodes', () => {
    const none = new Uint32Array(0);
    expect(labelGraph({ nodeCount: 0, from: none, to: none })).toEqual({
      count: 0,
      labels: none,
      sizes: new Float64Array(0),
    });
  });

  test('follows a long chain given from its far end', () => {
    const from = new Uint32Array(200_000).map((_, edge, all) => all.length - edge);
    const to = from.map((node) => node - 1);
    expect([...labelGraph({ nodeCount: 200_002, from, to }).sizes]).toEqual([200_001, 1]);
  });

  test('has an async form that reads the graph at once', async () => {
    const to = path.to.slice();
    const pending = labelGraphAsync({ ...path, to });
    to[0] = 0;
    expect([...(await pending).labels]).toEqual([1, 0, 0]);
    await expect(labelGraphAsync(path, { connectivity: 4 })).rejects.toMatchObject({
      code: 'ERR_ISLETS_UNKNOWN_OPTION',
    });
  });

  test.each([
    [{ to: Int32Array.of(3) }, 'INVALID_VALUE', /graph\.to\[0\] .* below nodeCount, 3, but received 3$/],
    [{ from: Int32Array.of(-1) }, 'INVALID_VALUE', /graph\.from\[0\] .* -1$/],
    [{ from: Float64Array.of(0.5) }, 'INVALID_VALUE', /0\.5$/],
    [{ from: [1] }, 'INVALID_TYPE', /graph\.from/],
    [{ to: Int32Array.of(1, 2) }, 'LENGTH_MISMATCH', /graph\.to/],
    [{ weights: Uint8Array.of(1) }, 'LENGTH_MISMATCH', /each node/],
    [{ weights: Float32Array.of(1, 1, Number.NaN) }, 'INVALID_VALUE', /graph\.weights\[2\] .* NaN$/],
    [{ weights: Int8Array.of(1, -1, 1) }, 'INVALID_VALUE', /graph\.weights\[1\]/],
    [{ nodeCount: 2 ** 31 }, 'INVALID_VALUE', /nodeCount/],
    [{ nodeCount: undefined }, 'INVALID_TYPE', /nodeCount/],
    [{ weight: Uint8Array.of(1, 1, 1) }, 'UNKNOWN_OPTION', /"weight"/],
  ])('refuses %o', (change, code, message) => {
    expectCode(() => labelGraph({ ...path, ...change }), code, message);
  });
});

describe('hoshenKopelman', () => {
  test('agrees with a search, keeping components that weigh nothing', () => {
    fc.assert(
      fc.property(graphs, ({ weights, edges }) => {
        const cursor = edgeListCursor(weights, edges);
        const sizes = hoshenKopelman(cursor);
        expect({ sizes, labels: cursor.labels }).toEqual(search(weights, edges));
      }),
    );
  });

  test('joins many provisional labels at one node', () => {
    const spokes = Array.from({ length: 1000 }, (_, node) => [node + 1, 1001]);
    const cursor = edgeListCursor(Array(1002).fill(1), spokes);
    expect(hoshenKopelman(cursor)).toEqual([1001, 1]);
    expect(cursor.labels).toEqual([1, ...Array(1001).fill(0)]);
  });

  test('resets before each pass, and reads each weight once', () => {
    const calls = [];
    const cursor = edgeListCursor([1], []);
    const spies = Object.keys(cursor).map((name) => [
      name,
      (label) => calls.push(name) && cursor[name](label),
    ]);
    hoshenKopelman(Object.fromEntries(spies));
    expect(calls.join(' ')).toBe('reset next neighbors setLabel size next reset next getLabel setLabel next');
  });

  test('finds nothing in an empty container', () => {
    expect(hoshenKopelman(edgeListCursor([], []))).toEqual([]);
  });

  test.each([
    ['a missing method', { size: 1 }, 'INVALID_TYPE', /cursor\.size to be a function/],
    ['an iterator for a cursor', { next: () => ({ done: true }) }, 'INVALID_TYPE', /cursor\.next\(\)/],
    ['no list of neighbours', { neighbors() {} }, 'INVALID_TYPE', /cursor\.neighbors\(\)/],
    ['a label that was never issued', { neighbors: () => [0] }, 'INVALID_VALUE', /cursor\.neighbors\(\)/],
    ['a label that was not kept', { getLabel: () => NULL_LABEL }, 'INVALID_VALUE', /cursor\.getLabel\(\)/],
    ['a negative weight', { size: () => -1 }, 'INVALID_VALUE', /cursor\.size\(\)/],
  ])('refuses %s', (_, change, code, message) => {
    expectCode(() => hoshenKopelman({ ...edgeListCursor([1], []), ...change }), code, message);
  });

  test('refuses what is not a cursor', () => {
    expectCode(() => hoshenKopelman(null), 'INVALID_TYPE');
  });
});
