import './no-eval.ts'
import '@fontsource-variable/inter'
import './theme.css'
import './base.css'
