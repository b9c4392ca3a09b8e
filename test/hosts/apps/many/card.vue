<template>
  <p class="card">Card</p>
</template>
