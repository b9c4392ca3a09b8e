// This file runs on the server alone.
import { pid } from 'node:process';

let total = 0;

export async function add(step: number): Promise<number> {
  console.log(`The process ${pid} adds ${step}.`);
  return (total += step);
}
