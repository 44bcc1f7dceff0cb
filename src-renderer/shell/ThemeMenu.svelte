<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import Menu from '../common/Menu.svelte'

  const THEMES = [
    { id: 'system', label: 'Match the system', icon: 'screen' },
    { id: 'light', label: 'Light', icon: 'sun' },
    { id: 'dark', label: 'Dark', icon: 'moon' },
  ] as const

  let theme = $state.raw(THEMES.find(({ id }) => id === localStorage.getItem('theme')) ?? THEMES[0])

  $effect(() => {
    document.documentElement.dataset.theme = theme.id
    localStorage.setItem('theme', theme.id)
  })
</script>

<Menu
  label="Theme"
  items={THEMES.map((each) => ({ label: each.label, isChecked: each === theme, choose: () => (theme = each) }))}
>
  <Icon name={theme.icon} />
</Menu>
