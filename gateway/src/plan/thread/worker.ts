// The entry point of a planner thread.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, RequestError } from '../../core/errors.js';
import { buildPlan } from '../build.js';
import { loadGraph, type Graph } from '../graph.js';
import type { LoadReply, PlanReply, PlanRequest } from './messages.js';

function answer(graph: Graph, request: PlanRequest): PlanReply {
  try {
    return { plan: buildPlan(graph, request) };
  } catch (error) {
    if (error instanceof RequestError) return { errors: error.errors, status: error.status };
    return { fault: messageOf(error) };
  }
}

function load(supergraphSdl: string): LoadReply {
  try {
    const { graph, facts } = loadGraph(supergraphSdl);
    parentPort?.on('message', (request) => parentPort?.postMessage(answer(graph, request)));
    return { facts };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

parentPort?.postMessage(load(workerData));
