import './no-eval.ts'
import '@fontsource-variable/inter'
import './theme.css'
import './base.css'
import { mount } from 'svelte'
import App from './shell/App.svelte'

mount(App, { target: document.body })
