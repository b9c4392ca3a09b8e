<script>
export default { data: () => ({ look: tone('blue') }) };
</script>

<template>
  <button :class="look">plain</button>
</template>
