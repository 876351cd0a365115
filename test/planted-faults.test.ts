import { existsSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { FAULTS } from '../bench/planted-faults-list.js'

const inProject = (path) => new URL(`../${path}`, import.meta.url)

test.each(FAULTS)('a fault can still be planted: $name', (fault) => {
  expect(readFileSync(inProject(fault.file), 'utf8').split(fault.sound).length - 1, fault.sound).toBe(1)
  expect(existsSync(inProject(fault.test)), fault.test).toBe(true)
})
