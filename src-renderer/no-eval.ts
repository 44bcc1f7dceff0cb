/** Imported first of all: zod would otherwise probe for `new Function`, which the content security policy forbids. */
import { z } from 'zod'

z.config({ jitless: true })
